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
