// The rule of devices/switching.ts. A device's memory is a 64-bit word, all ones on branch 1.
import { compareEight, followSwitches } from '../patterns'
import { CHUNK, respondOnCurves } from './curves'

/** After these come the curves. */
@unmanaged
export class Branches {
  low: v128
  high: v128
  shape: i32
}

const HEADER_BYTES = 48

export function curvesOf(device: Branches): usize {
  return changetype<usize>(device) + HEADER_BYTES
}

const pattern = memory.data(CHUNK / 8, 8)

/** Reads up to seven values past `steps`, whose bits mean nothing. */
function findPattern(device: Branches, on: u32, values: usize, noise: usize, steps: i32): void {
  const low = device.low
  const high = device.high
  let byte = 0
  do {
    let a = v128.load(values)
    let b = v128.load(values, 16)
    let c = v128.load(values, 32)
    let d = v128.load(values, 48)
    if (noise) {
      a = f64x2.sub(a, v128.load(noise))
      b = f64x2.sub(b, v128.load(noise, 16))
      c = f64x2.sub(c, v128.load(noise, 32))
      d = f64x2.sub(d, v128.load(noise, 48))
      noise += 64
    }
    const sides = compareEight(a, b, c, d, low, high)
    const bits = u32(followSwitches(sides & 255, sides >> 8, on))
    store<u8>(byte, bits, pattern)
    on = bits >> 7
    values += 64
  } while (++byte < (steps + 7) >> 3)
}

/** One device takes `count` steps. */
export function advanceBranches(
  device: Branches,
  memory: usize,
  values: usize,
  noise: usize,
  count: i32,
): void {
  for (let first = 0; first < count; first += CHUNK, values += CHUNK * 8) {
    const last = min(CHUNK, count - first) - 1
    findPattern(device, load<u32>(memory) & 1, values, noise ? noise + first * 8 : 0, last + 1)
    store<i64>(memory, -((load<u64>((last >> 6) << 3, pattern) >> last) & 1))
    respondOnCurves(device.shape, curvesOf(device), values, last + 1, pattern)
  }
}

/** Two devices see their drives. Returns their new memories. */
export function switchPair(device: Branches, memories: usize, drives: v128, noise: usize): v128 {
  const felt = noise ? f64x2.sub(drives, v128.load(noise)) : drives
  const on = v128.or(v128.and(v128.load(memories), f64x2.ge(felt, device.low)), f64x2.gt(felt, device.high))
  v128.store(memories, on)
  return on
}

/** An even number of devices take one step each. */
export function stepBranches(
  device: Branches,
  memories: usize,
  values: usize,
  noise: usize,
  nodes: i32,
): void {
  for (let first = 0; first < nodes; first += 64) {
    const count = min(64, nodes - first)
    let bits: u64 = 0
    for (let n = 0, at = first * 8; n < count; n += 2, at += 16) {
      const on = switchPair(device, memories + at, v128.load(values + at), noise ? noise + at : 0)
      bits |= u64(i64x2.bitmask(on)) << n
    }
    store<u64>(pattern, bits)
    respondOnCurves(device.shape, curvesOf(device), values + first * 8, count, pattern)
  }
}

const fallingPattern = memory.data(CHUNK / 8)
const fallingSide = memory.data(CHUNK * 8, 16)

/** The mean of the loop's rising and falling sides, as in devices/mean-curve.ts. It has no memory. */
export function averageBranches(device: Branches, values: usize, count: i32): void {
  for (let first = 0; first < count; first += CHUNK, values += CHUNK * 8) {
    const steps = min(CHUNK, count - first)
    for (let byte = 0, at = values; byte * 8 < steps; byte++, at += 64) {
      const sides = compareEight(
        v128.load(at),
        v128.load(at, 16),
        v128.load(at, 32),
        v128.load(at, 48),
        device.low,
        device.high,
      )
      store<u8>(byte, sides >> 8, pattern)
      store<u8>(byte, sides, fallingPattern)
    }
    for (let at = 0; at < steps * 8; at += 16) v128.store(at, v128.load(values + at), fallingSide)
    respondOnCurves(device.shape, curvesOf(device), values, steps, pattern)
    respondOnCurves(device.shape, curvesOf(device), fallingSide, steps, fallingPattern)
    for (let at = 0; at < steps * 8; at += 16)
      v128.store(
        values + at,
        f64x2.mul(f64x2.add(v128.load(values + at), v128.load(at, fallingSide)), f64x2.splat(0.5)),
      )
  }
}
