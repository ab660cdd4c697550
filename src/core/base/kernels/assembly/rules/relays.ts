// The rule of devices/preisach.ts. Relays go in banks of 64, with one bit each in a word of the device's memory.
// Each bank is a list of segments, which say what a drive there switches on, and what it leaves on.
import { addScaled, rounder, storeWithin } from '../vectors'
import { findBuckets, findSegment, Lookup, segmentsOf } from './lookup'

const CHUNK = 256
const buckets = memory.data(CHUNK * 4, 16)
const firstList = memory.data(CHUNK / 8)
/** Counted in the low bits of the rounder, which makes each count a double as well. */
const relaysOn = memory.data(CHUNK * 8, 16)

function countRelaysOn(lookup: Lookup, bank: i32, memory: usize, drives: usize, count: i32): void {
  const segments = segmentsOf(lookup)
  const toList = bank * lookup.bucketsPerList * 2
  let on = load<u64>(memory)
  let at = 0
  do {
    const bucket = load<u16>(load<usize>(at, buckets) + toList)
    let segment = segments + (usize(bucket) << 4)
    if (bucket & 1) segment = findSegment(segments, bucket, load<f64>(drives + 2 * at))
    on = load<u64>(segment, 8) | (on & load<u64>(segment, 16))
    store<i32>(2 * at, load<i32>(2 * at, relaysOn) + i32(popcnt(on)), relaysOn)
  } while ((at += 4) < count * 4)
  store<u64>(memory, on)
}

/** `device` has the number of relays twice, and then the lookup. */
export function advanceRelays(device: usize, memory: usize, values: usize, noise: usize, count: i32): void {
  const lookup = changetype<Lookup>(device + 16)
  const relays = v128.load(device)
  const whole = rounder()
  if (noise) addScaled(values, -1, noise, count)
  for (; count > 0; count -= CHUNK, values += CHUNK * 8) {
    const steps = min(CHUNK, count)
    findBuckets(lookup, values, steps, firstList, buckets)
    for (let at = 0; at < steps * 8; at += 16) v128.store(at, whole, relaysOn)
    for (let bank = 0; bank < lookup.lists; bank++)
      countRelaysOn(lookup, bank, memory + bank * 8, values, steps)
    let at = 0
    do {
      const sum = f64x2.sub(f64x2.add(relays, relays), f64x2.sub(v128.load(at, relaysOn), whole))
      const responses = f64x2.sub(f64x2.splat(3), f64x2.div(f64x2.add(sum, sum), relays))
      storeWithin(values + at, responses, values + steps * 8)
    } while ((at += 16) < steps * 8)
  }
}
