// Sums over the samples on which channels are on, found from the moments at which they flip (docs/engine.md).
// The sums are 64-bit integers: wrapping addition is exact, where doubles would lose digits to cancellation.
import { f64At, i32At } from './vectors'

/** Writes the running sums of x·y, `stride` apart and after a leading zero. Returns the value of one count. */
export function prefixSums(x: usize, y: usize, count: i32, out: usize, stride: i32): f64 {
  let bound = 1e-280
  for (let k = 0; k < count; k++) bound += abs(f64At(x, k) * f64At(y, k))
  const powerOfTwo = reinterpret<f64>(reinterpret<u64>(bound) & 0x7ff0000000000000)
  const counts = f64(u64(1) << 61) / powerOfTwo
  let sum: i64 = 0
  for (let k = 0; k < count; k++) {
    sum += i64(nearest(f64At(x, k) * f64At(y, k) * counts))
    store<i64>((out += stride * 8), sum)
  }
  return 1 / counts
}

/**
 * `rows` has `count` + 1 rows of channel bits, the last all off, and `prefix` has `width` running sums for each.
 * Afterwards own[g] sums the rows where g is on, and pairs[g][h] + pairs[h][g] those where both are,
 * for the first `pairWidth` sums. The rows are taken in `order`, and `skipped` makes up for its jumps within `prefix`.
 * That, `state` and `seen` (a row per channel) are zeroed scratch.
 */
export function sumByFlips(
  rows: usize,
  order: usize,
  words: i32,
  count: i32,
  channelOfBit: usize,
  channels: i32,
  prefix: usize,
  width: i32,
  pairWidth: i32,
  own: usize,
  pairs: usize,
  state: usize,
  seen: usize,
  skipped: usize,
): void {
  const bytes = usize(width * 8)
  const pairBytes = usize(pairWidth * 8)
  for (let i = 0, next = prefix; i <= count; i++) {
    const k = i32At(order, i)
    const sums = prefix + k * bytes
    if (sums != next)
      for (let at: usize = 0; at < bytes; at += 16) {
        const jump = i64x2.sub(v128.load(sums + at), v128.load(next + at))
        v128.store(skipped + at, i64x2.add(v128.load(skipped + at), jump))
      }
    next = sums + bytes
    for (let word = 0; word < words; word++) {
      const row = load<u64>(rows + (k * words + word) * 8)
      for (let flips = row ^ load<u64>(state + word * 8); flips; flips &= flips - 1) {
        const bit = ctz(flips)
        const g = i32At(channelOfBit, word * 64 + i32(bit))
        const total = own + g * bytes
        settlePairs(
          state,
          seen + g * words * 8,
          words,
          channelOfBit,
          total,
          pairs + g * channels * pairBytes,
          pairBytes,
        )
        toggle(state + word * 8, bit)
        toggle(seen + (g * words + word) * 8, bit)
        // Turning on subtracts the prefix and turning off adds it; (p ^ sign) − sign negates without a jump.
        const sign = i64x2.splat(-i64((row >> bit) & 1))
        for (let at: usize = 0; at < bytes; at += 16) {
          const before = i64x2.sub(v128.load(sums + at), v128.load(skipped + at))
          const signed = i64x2.sub(v128.xor(before, sign), sign)
          v128.store(total + at, i64x2.add(v128.load(total + at), signed))
        }
      }
    }
  }
  for (let g = 0; g < channels; g++)
    settlePairs(
      state,
      seen + g * words * 8,
      words,
      channelOfBit,
      own + g * bytes,
      pairs + g * channels * pairBytes,
      pairBytes,
    )
}

function toggle(word: usize, bit: u64): void {
  store<u64>(word, load<u64>(word) ^ (u64(1) << bit))
}

/** Visits only the channels that changed since this one last flipped. T ← total − T opens or closes an interval. */
function settlePairs(
  state: usize,
  seen: usize,
  words: i32,
  channelOfBit: usize,
  total: usize,
  pairs: usize,
  pairBytes: usize,
): void {
  for (let word = 0; word < words; word++) {
    const now = load<u64>(state + word * 8)
    for (let changed = now ^ load<u64>(seen + word * 8); changed; changed &= changed - 1) {
      const pair = pairs + i32At(channelOfBit, word * 64 + i32(ctz(changed))) * pairBytes
      let at: usize = 0
      do v128.store(pair + at, i64x2.sub(v128.load(total + at), v128.load(pair + at)))
      while ((at += 16) < pairBytes)
    }
    store<u64>(seen + word * 8, now)
  }
}
