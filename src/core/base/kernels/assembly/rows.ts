/** Copies `count` rows of `width` values, which have no gaps, into rows that are `stride` apart. */
export function copyRows(values: usize, count: i32, width: i32, out: usize, stride: i32): void {
  for (let k = 0; k < count; k++, out += stride * 8) {
    let at = out
    for (const end = out + (width & ~3) * 8; at < end; at += 32, values += 32) {
      v128.store(at, v128.load(values))
      v128.store(at, v128.load(values, 16), 16)
    }
    for (; at < out + width * 8; at += 8, values += 8) store<f64>(at, load<f64>(values))
  }
}

/** The same, and each value I becomes (I − centre) / halfRange. */
export function scaleRows(
  values: usize,
  count: i32,
  width: i32,
  out: usize,
  stride: i32,
  centre: f64,
  halfRange: f64,
): void {
  const centres = f64x2.splat(centre)
  const halfRanges = f64x2.splat(halfRange)
  for (let k = 0; k < count; k++, out += stride * 8) {
    let at = out
    const end = out + (width & ~3) * 8
    if (at < end)
      do {
        v128.store(at, f64x2.div(f64x2.sub(v128.load(values), centres), halfRanges))
        v128.store(at, f64x2.div(f64x2.sub(v128.load(values, 16), centres), halfRanges), 16)
        values += 32
      } while ((at += 32) < end)
    for (; at < out + width * 8; at += 8, values += 8)
      store<f64>(at, (load<f64>(values) - centre) / halfRange)
  }
}

/** Copies from rows that are `spacing` apart. `order` has the byte offset within them of each value. */
export function pickRows(
  values: usize,
  spacing: i32,
  order: usize,
  count: i32,
  width: i32,
  out: usize,
  stride: i32,
): void {
  for (let k = 0; k < count; k++, values += spacing * 8, out += stride * 8) {
    let j = 0
    do store<f64>(out + (j << 1), load<f64>(values + load<u32>(order + j)))
    while ((j += 4) < width * 4)
  }
}
