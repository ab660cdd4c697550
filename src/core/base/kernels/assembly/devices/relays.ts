// The rule of devices/preisach.ts. Relays go in banks of 64, with one bit each in a word of the device's memory.
// Each bank is a list of segments, which say what a drive there switches on, and what it leaves on.
import { clamp, storeWithin } from '../vectors'
import { bucketsOf, findBuckets, findSegment, Lookup, segmentsOf } from './lookup'

const CHUNK = 256
const drives = memory.data(CHUNK * 8, 16)
const buckets = memory.data(CHUNK * 8, 16)
const relaysOn = memory.data(CHUNK * 8, 16)

/** `device` has the number of relays twice, and then the lookup. */
export function advanceRelays(device: usize, memory: usize, values: usize, noise: usize, count: i32): void {
  const relays = v128.load(device)
  const lookup = changetype<Lookup>(device + 16)
  const least = f64x2.splat(lookup.least)
  const most = f64x2.splat(lookup.most)
  const bucketsPerDrive = f64x2.splat(lookup.bucketsPerDrive)
  const banks = i32(lookup.lists)
  const segments = segmentsOf(lookup)
  const three = f64x2.splat(3)
  for (let first = 0; first < count; first += CHUNK, values += CHUNK * 8) {
    const bytes = min(CHUNK, count - first) * 8
    for (let at = 0; at < bytes; at += 16) {
      let felt = v128.load(values + at)
      if (noise) felt = f64x2.sub(felt, v128.load(noise + first * 8 + at))
      v128.store(drives + at, felt)
      v128.store(buckets + at, findBuckets(clamp(felt, least, most), least, bucketsPerDrive))
      v128.store(relaysOn + at, i64x2.splat(0))
    }
    for (let bank = 0, table = bucketsOf(lookup); bank < banks; bank++, table += 2) {
      let on = load<u64>(memory + bank * 8)
      for (let at = 0; at < bytes; at += 8) {
        const bucket = table + load<i32>(at, buckets) * banks * 2
        const segment = findSegment(segments, bucket, load<f64>(at, drives))
        on = load<u64>(segment, 8) | (on & load<u64>(segment, 16))
        store<u64>(at, load<u64>(at, relaysOn) + popcnt(on), relaysOn)
      }
      store<u64>(memory + bank * 8, on)
    }
    for (let at = 0; at < bytes; at += 16) {
      const counts = v128.load(relaysOn + at)
      const up = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(counts, counts, 0, 2, 0, 2))
      const sum = f64x2.sub(f64x2.add(relays, relays), up)
      const responses = f64x2.sub(three, f64x2.div(f64x2.add(sum, sum), relays))
      storeWithin(values + at, responses, values + bytes)
    }
  }
}
