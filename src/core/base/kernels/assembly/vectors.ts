export function f64At(array: usize, index: i32): f64 {
  return load<f64>(array + index * 8)
}

export function i32At(array: usize, index: i32): i32 {
  return load<i32>(array + index * 4)
}

/** Rounds twice on every processor, unlike a fused multiply-add, so results are the same everywhere. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value))
}

/** y += factor · x, over `count` values. */
export function addScaled(y: usize, factor: f64, x: usize, count: i32): void {
  const factors = f64x2.splat(factor)
  const end = x + (count & ~1) * 8
  for (; x < end; x += 16, y += 16) addTo(y, f64x2.mul(factors, v128.load(x)))
  if (count & 1) store<f64>(y, load<f64>(y) + factor * load<f64>(x))
}

/** Where row i starts in a lower triangle stored row after row. */
export function triangle(i: i32): i32 {
  return (i * (i + 1)) >> 1
}

/** Turns `count` rows of integers, after a leading row, into their running sums. */
export function accumulateRows(rows: usize, count: i32, rowBytes: i32): void {
  for (let at = rows; at < rows + count * rowBytes; at += 16)
    v128.store(at + rowBytes, i64x2.add(v128.load(at + rowBytes), v128.load(at)))
}

export function clamp(values: v128, least: v128, most: v128): v128 {
  return f64x2.pmin(most, f64x2.pmax(least, values))
}

/** The values at two addresses, side by side. */
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1)
}

export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2)
}

export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3)
}

/** For two pairs of a start and its change: each start, plus its share of the change. */
export function interpolate(a: v128, b: v128, shares: v128): v128 {
  return addProduct(firstLanes(a, b), shares, secondLanes(a, b))
}

/** Adding 1.5·2⁵² to a double rounds it to a whole number, which then stands in its low bits. */
const ROUNDER = memory.data<f64>([6755399441055744, 6755399441055744], 16)

/** Vector constants are read from memory, since V8 would build them anew at every turn of a loop. */
export function rounder(): v128 {
  return v128.load(ROUNDER)
}

/** Stores a pair, or only its first value if the second would lie at `end`. */
export function storeWithin(address: usize, pair: v128, end: usize): void {
  if (address + 8 < end) v128.store(address, pair)
  else v128.store64_lane(address, pair, 0)
}
