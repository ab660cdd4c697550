// The rule of devices/switching.ts. A device's memory is a 64-bit word, all ones on branch 1.
import { followSwitches } from '../patterns'
import { bitsOf } from '../vectors'
import { respondOnCurves } from './curves'

/** After these come the curves. */
@unmanaged
export class Branches {
  low: f64
  high: f64
  shape: f64
  padding: f64
}

/** What `compare` found: a bit for each drive that is not below the low threshold, and for each above the high one. */
let stays: u64 = 0
let rises: u64 = 0

/** Reads up to seven values past `steps`, whose bits mean nothing. */
function compare(device: Branches, values: usize, noise: usize, steps: i32): void {
  const low = f64x2.splat(device.low)
  const high = f64x2.splat(device.high)
  let notBelow: u64 = 0
  let above: u64 = 0
  for (let m = 0; m < steps; m += 8, values += 64) {
    const a = v128.load(values)
    const b = v128.load(values, 16)
    const c = v128.load(values, 32)
    const d = v128.load(values, 48)
    if (noise) {
      const sa = v128.load(noise + m * 8)
      const sb = v128.load(noise + m * 8, 16)
      const sc = v128.load(noise + m * 8, 32)
      const sd = v128.load(noise + m * 8, 48)
      notBelow |=
        bitsOf(
          f64x2.ge(a, f64x2.add(low, sa)),
          f64x2.ge(b, f64x2.add(low, sb)),
          f64x2.ge(c, f64x2.add(low, sc)),
          f64x2.ge(d, f64x2.add(low, sd)),
        ) << m
      above |=
        bitsOf(
          f64x2.gt(a, f64x2.add(high, sa)),
          f64x2.gt(b, f64x2.add(high, sb)),
          f64x2.gt(c, f64x2.add(high, sc)),
          f64x2.gt(d, f64x2.add(high, sd)),
        ) << m
    } else {
      notBelow |= bitsOf(f64x2.ge(a, low), f64x2.ge(b, low), f64x2.ge(c, low), f64x2.ge(d, low)) << m
      above |= bitsOf(f64x2.gt(a, high), f64x2.gt(b, high), f64x2.gt(c, high), f64x2.gt(d, high)) << m
    }
  }
  stays = notBelow
  rises = above
}

function respond(device: Branches, values: usize, count: i32, pattern: u64): void {
  respondOnCurves(i32(device.shape), changetype<usize>(device) + offsetof<Branches>(), values, count, pattern)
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

/** An even number of devices take one step each. */
export function stepBranches(
  device: Branches,
  memories: usize,
  values: usize,
  noise: usize,
  nodes: i32,
): void {
  const low = f64x2.splat(device.low)
  const high = f64x2.splat(device.high)
  for (let first = 0; first < nodes; first += 64) {
    const count = min(64, nodes - first)
    let pattern: u64 = 0
    for (let n = 0, at = first * 8; n < count; n += 2, at += 16) {
      const drives = v128.load(values + at)
      const shifts = noise ? v128.load(noise + at) : f64x2.splat(0)
      const stayOn = v128.and(v128.load(memories + at), f64x2.ge(drives, f64x2.add(low, shifts)))
      const on = v128.or(stayOn, f64x2.gt(drives, f64x2.add(high, shifts)))
      v128.store(memories + at, on)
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
