// The rule of engine/reservoirs/converter.ts, on `count` rows of `width` values that are `stride` apart.
import { addProduct, storeWithin } from './vectors'

/** Writes the rows to `out`. `values` and the standard normal draws at `noise` have no gaps between theirs. */
export function addNoise(
  values: usize,
  count: i32,
  width: i32,
  out: usize,
  stride: i32,
  noise: usize,
  deviation: f64,
): void {
  const deviations = f64x2.splat(deviation)
  const rowBytes = usize(width * 8)
  for (let k = 0; k < count; k++, values += rowBytes, noise += rowBytes, out += stride * 8) {
    let at: usize = 0
    for (; at < (rowBytes & ~31); at += 32) {
      v128.store(out + at, addProduct(v128.load(values + at), v128.load(noise + at), deviations))
      v128.store(out + at, addProduct(v128.load(values + at, 16), v128.load(noise + at, 16), deviations), 16)
    }
    for (; at < rowBytes; at += 8)
      store<f64>(out + at, load<f64>(values + at) + load<f64>(noise + at) * deviation)
  }
}

export function roundToLevels(
  rows: usize,
  count: i32,
  width: i32,
  stride: i32,
  low: f64,
  bin: f64,
  levels: f64,
): void {
  const lows = f64x2.splat(low)
  const bins = f64x2.splat(bin)
  const lowest = f64x2.splat(0)
  const highest = f64x2.splat(levels - 1)
  const half = f64x2.splat(0.5)
  for (let k = 0; k < count; k++, rows += stride * 8)
    for (let at = rows, end = rows + width * 8; at < end; at += 16) {
      const level = f64x2.floor(f64x2.div(f64x2.sub(v128.load(at), lows), bins))
      // In this order NaN stays NaN, so that a network that has diverged gets no score.
      const clipped = f64x2.pmin(f64x2.pmax(level, lowest), highest)
      storeWithin(at, addProduct(lows, bins, f64x2.add(clipped, half)), end)
    }
}

/** Widens the pair at `extent`, lowest and highest, to hold `count` values. NaN is passed over. */
export function widenExtent(values: usize, count: i32, extent: usize): void {
  let lows = v128.load64_splat(extent)
  let highs = v128.load64_splat(extent, 8)
  for (let j = 0; j < count; j += 2) {
    const pair = j + 1 < count ? v128.load(values + j * 8) : v128.load64_splat(values + j * 8)
    lows = f64x2.pmin(lows, pair)
    highs = f64x2.pmax(highs, pair)
  }
  store<f64>(extent, min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1)))
  store<f64>(extent, max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1)), 8)
}
