// The rule of devices/switching.ts. A device's memory is a 64-bit word, all ones on branch 1.
import { compareEight, followSwitches } from '../patterns'
import { respondOnCurves } from './curves'

/** After these come the curves. */
@unmanaged
export class Branches {
  low: v128
  high: v128
  shape: i32
}

export function curvesOf(device: Branches): usize {
  return changetype<usize>(device) + 48
}

/** What `compare` found: a bit for each drive that is not below the low threshold, and for each above the high one. */
let stays: u64 = 0
let rises: u64 = 0

/** Reads up to seven values past `steps`, whose bits mean nothing. Goes backwards, so that each shift is the same. */
function compare(device: Branches, values: usize, noise: usize, steps: i32): void {
  const low = device.low
  const high = device.high
  let notBelow: u64 = 0
  let above: u64 = 0
  let at = ((steps - 1) & ~7) * 8
  do {
    let a = v128.load(values + at)
    let b = v128.load(values + at, 16)
    let c = v128.load(values + at, 32)
    let d = v128.load(values + at, 48)
    if (noise) {
      a = f64x2.sub(a, v128.load(noise + at))
      b = f64x2.sub(b, v128.load(noise + at, 16))
      c = f64x2.sub(c, v128.load(noise + at, 32))
      d = f64x2.sub(d, v128.load(noise + at, 48))
    }
    const bits = compareEight(a, b, c, d, low, high)
    notBelow = (notBelow << 8) | (bits & 255)
    above = (above << 8) | (bits >> 8)
  } while ((at -= 64) >= 0)
  stays = notBelow
  rises = above
}

function respond(device: Branches, values: usize, count: i32, pattern: u64): void {
  respondOnCurves(device.shape, curvesOf(device), values, count, pattern)
}

/** One device takes `count` steps. */
export function advanceBranches(
  device: Branches,
  memory: usize,
  values: usize,
  noise: usize,
  count: i32,
): void {
  let on = load<i32>(memory) & 1
  for (let first = 0; first < count; first += 64, values += 64 * 8) {
    const steps = min(64, count - first)
    compare(device, values, noise ? noise + first * 8 : 0, steps)
    const pattern = followSwitches(stays, rises, on, steps)
    on = i32(pattern >> (steps - 1))
    respond(device, values, steps, pattern)
  }
  store<i64>(memory, -i64(on))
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
    let pattern: u64 = 0
    for (let n = 0, at = first * 8; n < count; n += 2, at += 16) {
      const on = switchPair(device, memories + at, v128.load(values + at), noise ? noise + at : 0)
      pattern |= u64(i64x2.bitmask(on)) << n
    }
    respond(device, values + first * 8, count, pattern)
  }
}

const fallingSide = memory.data(64 * 8, 16)

/** The mean of the loop's rising and falling sides, as in devices/mean-curve.ts. It has no memory. */
export function averageBranches(device: Branches, values: usize, count: i32): void {
  const half = f64x2.splat(0.5)
  for (let first = 0; first < count; first += 64, values += 64 * 8) {
    const steps = min(64, count - first)
    compare(device, values, 0, steps)
    for (let at = 0; at < steps * 8; at += 16) v128.store(fallingSide + at, v128.load(values + at))
    respond(device, values, steps, rises)
    respond(device, fallingSide, steps, stays)
    for (let at = 0; at < steps * 8; at += 16)
      v128.store(values + at, f64x2.mul(f64x2.add(v128.load(values + at), v128.load(fallingSide + at)), half))
  }
}
