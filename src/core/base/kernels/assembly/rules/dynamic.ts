// The rule of devices/dynamic.ts. A device's memory is the place of its last drive, at first NaN, and then its states.
import { addProduct, clamp, f64At, gather, rounder } from '../vectors'

/** After these come the table of e⁻ᵃ, the base, and the states. Series go in pairs: two values, then their changes. */
@unmanaged
export class Dynamic {
  low: f64
  width: f64
  /** Below and above these places, a first drive has come from within the range. */
  lowEnd: f64
  highEnd: f64
  states: f64
}

const CELLS = 256
const DECAY_DENSITY = 64
const DECAY_REACH = 40
const DECAY_TERMS = memory.data<f64>([
  1.0 / 120,
  1.0 / 24,
  1.0 / 6,
  1.0 / 2,
  1,
  DECAY_DENSITY,
  1.0 / DECAY_DENSITY,
  DECAY_REACH,
])

// A state is the duration of a step, or NaN if its clock is travel, and then a table for each of these pairs.
const TABLE_BYTES = (CELLS + 1) * 32
const RATE_AND_GAIN = 8
const DOWN_AND_UP = RATE_AND_GAIN + TABLE_BYTES
const TARGET = DOWN_AND_UP + TABLE_BYTES
const STATE_BYTES = TARGET + TABLE_BYTES

// An entry for the step before a chunk, and one for each of its steps. These are the offsets within it.
const PLACE = 0
const SHARE = 8
const CELL = 16
const IF_RISING = 20
const LEFT = 24
const RATE = 32
const GAIN = 40
const PATHS = 48
const ENTRY = 64
const CHUNK = 128
const entries = memory.data((CHUNK + 2) * ENTRY, 64)

function lookUp(table: usize, entry: usize): v128 {
  const cell = table + load<u32>(entry, CELL)
  return addProduct(v128.load(cell), v128.load64_splat(entry, SHARE), v128.load(cell, 16))
}

function locate(device: Dynamic, drives: usize, end: usize): void {
  const low = f64x2.splat(device.low)
  const width = f64x2.splat(device.width)
  const one = v128.load64_splat(DECAY_TERMS, 32)
  const halfGrid = f64x2.splat(CELLS / 2)
  let entry = entries + ENTRY
  do {
    const beyond = f64x2.sub(v128.load(drives), low)
    const unit = clamp(f64x2.sub(f64x2.div(f64x2.add(beyond, beyond), width), one), f64x2.neg(one), one)
    const places = f64x2.mul(f64x2.add(unit, one), halfGrid)
    v128.store64_lane(entry, places, 0)
    v128.store64_lane(entry + ENTRY, places, 1)
    drives += 16
  } while ((entry += 2 * ENTRY) < end)
}

function splitPlaces(end: usize): void {
  const whole = f64x2.extract_lane(rounder(), 0)
  for (let entry = entries, last = 0.0; entry <= end; entry += ENTRY) {
    const place = load<f64>(entry, PLACE)
    store<f64>(entry, place - floor(place), SHARE)
    store<i32>(entry, i32(reinterpret<i64>(floor(place) + whole)) << 5, CELL)
    store<i32>(entry, i32(place > last) << 3, IF_RISING)
    last = place
  }
}

/** The share of its gap that a state has left after each step. The table of e⁻ᵃ ends with a 0. */
function findLeft(decays: usize, duration: f64, end: usize): void {
  const durations = f64x2.splat(duration)
  const a0 = v128.load64_splat(DECAY_TERMS)
  const a1 = v128.load64_splat(DECAY_TERMS, 8)
  const a2 = v128.load64_splat(DECAY_TERMS, 16)
  const a3 = v128.load64_splat(DECAY_TERMS, 24)
  const one = v128.load64_splat(DECAY_TERMS, 32)
  const density = v128.load64_splat(DECAY_TERMS, 40)
  const spacing = v128.load64_splat(DECAY_TERMS, 48)
  const reach = v128.load64_splat(DECAY_TERMS, 56)
  const whole = rounder()
  const isTravel = isNaN(duration)
  let entry = entries + ENTRY
  do {
    let a = gather(entry + RATE, entry + ENTRY + RATE)
    if (isTravel) a = f64x2.abs(f64x2.sub(a, gather(entry - ENTRY + RATE, entry + RATE)))
    else a = f64x2.mul(durations, a)
    a = f64x2.pmin(reach, a)
    const numbers = f64x2.floor(f64x2.mul(a, density))
    const r = f64x2.sub(f64x2.mul(numbers, spacing), a)
    const rest = addProduct(
      one,
      r,
      addProduct(one, r, addProduct(a3, r, addProduct(a2, r, addProduct(a1, r, a0)))),
    )
    const offsets = i32x4.shl(f64x2.add(numbers, whole), 3)
    const known = gather(decays + i32x4.extract_lane(offsets, 0), decays + i32x4.extract_lane(offsets, 2))
    const left = f64x2.mul(known, rest)
    v128.store64_lane(entry + LEFT, left, 0)
    v128.store64_lane(entry + ENTRY + LEFT, left, 1)
  } while ((entry += 2 * ENTRY) < end)
}

/** Adds one state's part to the responses, and returns its last value. */
function follow(decays: usize, state: usize, x: f64, responses: usize, end: usize): f64 {
  let entry = entries
  do {
    v128.store(entry, lookUp(state + RATE_AND_GAIN, entry), RATE)
    v128.store(entry, lookUp(state + DOWN_AND_UP, entry), PATHS)
  } while ((entry += ENTRY) <= end)
  const duration = load<f64>(state)
  findLeft(decays, duration, end)
  // The gap is that to the path at the last place in travel, and to the present target in time.
  const toStart = isNaN(duration) ? -ENTRY : 0
  entry = entries + ENTRY
  do {
    const path = entry + load<u32>(entry, IF_RISING)
    x = load<f64>(path, PATHS) + load<f64>(entry, LEFT) * (x - load<f64>(path + toStart, PATHS))
    store<f64>(responses, load<f64>(responses) + load<f64>(entry, GAIN) * x)
    responses += 8
  } while ((entry += ENTRY) < end)
  return x
}

export function advanceDynamic(device: Dynamic, memory: usize, values: usize, count: i32): void {
  const decays = changetype<usize>(device) + offsetof<Dynamic>()
  const base = decays + (DECAY_DENSITY * DECAY_REACH + 1) * 8
  for (; count > 0; count -= CHUNK, values += CHUNK * 8) {
    const end = entries + (1 + min(CHUNK, count)) * ENTRY
    locate(device, values, end)
    const isFirst = isNaN(load<f64>(memory))
    const last = load<f64>(isFirst ? entries + ENTRY : memory)
    store<f64>(entries, last, PLACE)
    store<f64>(memory, load<f64>(end - ENTRY, PLACE))
    splitPlaces(end)
    for (let entry = entries + ENTRY, out = values; entry < end; entry += ENTRY, out += 8)
      v128.store64_lane(out, lookUp(base, entry), 0)
    for (let i = 1, state = base + TABLE_BYTES; i <= i32(device.states); i++, state += STATE_BYTES) {
      if (isFirst) {
        const isAtEnd = last < device.lowEnd || last > device.highEnd
        const starts = lookUp(state + (isAtEnd ? DOWN_AND_UP : TARGET), entries)
        store<f64>(
          memory + i * 8,
          last > device.highEnd ? f64x2.extract_lane(starts, 1) : f64x2.extract_lane(starts, 0),
        )
      }
      store<f64>(memory + i * 8, follow(decays, state, f64At(memory, i), values, end))
    }
  }
}
