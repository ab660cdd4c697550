// A pattern has one bit per mask step, set on branch 1, in 64-bit words. Rows of `weights` are padded to whole words.
import { fillNormal } from './random'
import { addProduct } from './vectors'

function narrow(a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.narrow_i32x4_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d))
}

/** For eight drives, a byte of those that are not below `low`, and over it a byte of those above `high`. */
export function compareEight(a: v128, b: v128, c: v128, d: v128, low: v128, high: v128): u64 {
  const notBelow = narrow(f64x2.ge(a, low), f64x2.ge(b, low), f64x2.ge(c, low), f64x2.ge(d, low))
  const above = narrow(f64x2.gt(a, high), f64x2.gt(b, high), f64x2.gt(c, high), f64x2.gt(d, high))
  return u64(u32(i8x16.bitmask(i8x16.narrow_i16x8_s(notBelow, above))))
}

/** The pattern of up to 64 steps. The rule on = rises | (stays & on) is how a carry moves through a binary addition. */
export function followSwitches(stays: u64, rises: u64, on: i32): u64 {
  const onBefore = (stays + rises + u64(on)) ^ stays ^ rises
  return rises | (stays & onBefore)
}

/**
 * Writes the patterns of samples `first` up to `end`, and returns the last step's bit.
 * `on` is the bit before them. `shifts` is scratch for one row of noise.
 */
export function branchPatterns(
  inputs: usize,
  inputCount: i32,
  weights: usize,
  maskLength: i32,
  low: f64,
  high: f64,
  noise: f64,
  seed: u32,
  stream: u32,
  realisation: u32,
  shifts: usize,
  first: i32,
  end: i32,
  on: i32,
  out: usize,
): i32 {
  const rowBytes = ((maskLength + 63) & ~63) * 8
  const isNoisy = noise > 0
  const lows = f64x2.splat(low)
  const highs = f64x2.splat(high)
  for (let k = first; k < end; k++) {
    const sample = inputs + k * inputCount * 8
    const sampleEnd = sample + inputCount * 8
    if (isNoisy) fillNormal(seed, stream, realisation, k, shifts, maskLength)
    for (let base = 0; base < maskLength; base += 64, out += 8) {
      const steps = min(64, maskLength - base)
      let stays: u64 = 0
      let rises: u64 = 0
      let m = (steps - 1) & ~7
      do {
        let w = weights + (base + m) * 8
        let u = v128.load64_splat(sample)
        let a = f64x2.mul(u, v128.load(w))
        let b = f64x2.mul(u, v128.load(w, 16))
        let c = f64x2.mul(u, v128.load(w, 32))
        let d = f64x2.mul(u, v128.load(w, 48))
        let input = sample + 8
        if (input < sampleEnd)
          do {
            w += rowBytes
            u = v128.load64_splat(input)
            a = addProduct(a, u, v128.load(w))
            b = addProduct(b, u, v128.load(w, 16))
            c = addProduct(c, u, v128.load(w, 32))
            d = addProduct(d, u, v128.load(w, 48))
          } while ((input += 8) < sampleEnd)
        if (isNoisy) {
          const at = shifts + (base + m) * 8
          const beta = f64x2.splat(noise)
          a = f64x2.sub(a, f64x2.mul(beta, v128.load(at)))
          b = f64x2.sub(b, f64x2.mul(beta, v128.load(at, 16)))
          c = f64x2.sub(c, f64x2.mul(beta, v128.load(at, 32)))
          d = f64x2.sub(d, f64x2.mul(beta, v128.load(at, 48)))
        }
        const bits = compareEight(a, b, c, d, lows, highs)
        stays = (stays << 8) | (bits & 255)
        rises = (rises << 8) | (bits >> 8)
      } while ((m -= 8) >= 0)
      const pattern = followSwitches(stays, rises, on) & (u64.MAX_VALUE >> (64 - steps))
      store<u64>(out, pattern)
      on = i32(pattern >> (steps - 1))
    }
  }
  return on
}

/** The bit before sample `first`. History matters only back to the last sample that forces a branch. */
export function branchBefore(
  inputs: usize,
  inputCount: i32,
  weights: usize,
  maskLength: i32,
  low: f64,
  high: f64,
  noise: f64,
  seed: u32,
  stream: u32,
  realisation: u32,
  shifts: usize,
  first: i32,
  initial: i32,
  scratch: usize,
): i32 {
  for (let k = first - 1; k >= 0; k--)
    for (let on = 0; on < 2; on++) {
      const after = branchPatterns(
        inputs,
        inputCount,
        weights,
        maskLength,
        low,
        high,
        noise,
        seed,
        stream,
        realisation,
        shifts,
        k,
        k + 1,
        on,
        scratch,
      )
      if (after !== on) return after
    }
  return initial
}

/** The patterns of `count` samples that each start on branch 2, then on branch 1, and the bit on which each ends. */
export function patternsFromBothBranches(
  inputs: usize,
  inputCount: i32,
  weights: usize,
  maskLength: i32,
  low: f64,
  high: f64,
  noise: f64,
  seed: u32,
  stream: u32,
  realisation: u32,
  shifts: usize,
  count: i32,
  out: usize,
  endsOn: usize,
): void {
  for (let row = 0; row < 2 * count; row++, out += ((maskLength + 63) >> 6) * 8) {
    const k = row % count
    store<i32>(
      endsOn + row * 4,
      branchPatterns(
        inputs,
        inputCount,
        weights,
        maskLength,
        low,
        high,
        noise,
        seed,
        stream,
        realisation,
        shifts,
        k,
        k + 1,
        row / count,
        out,
      ),
    )
  }
}
