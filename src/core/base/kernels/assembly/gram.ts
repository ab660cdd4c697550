// Both kernels take `count` rows of `width` values, where `width` is a multiple of eight.
import { addProduct, addTo, f64At } from './vectors'

/** Adds rowsᵀ·rows to the lower half of the square `gram`, in 4 × 4 tiles that stay in registers. */
export function addGram(rows: usize, count: i32, width: i32, gram: usize): void {
  const rowBytes = width * 8
  const end = rows + count * rowBytes
  for (let i = 0; i < width; i += 4)
    for (let j = 0; j <= i; j += 4) {
      const zero = f64x2.splat(0)
      // prettier-ignore
      let a0 = zero, a1 = zero, b0 = zero, b1 = zero, c0 = zero, c1 = zero, d0 = zero, d1 = zero
      for (let x = rows + i * 8, y = rows + j * 8; y < end; x += rowBytes, y += rowBytes) {
        const y0 = v128.load(y)
        const y1 = v128.load(y, 16)
        const a = v128.load64_splat(x)
        a0 = addProduct(a0, a, y0)
        a1 = addProduct(a1, a, y1)
        const b = v128.load64_splat(x, 8)
        b0 = addProduct(b0, b, y0)
        b1 = addProduct(b1, b, y1)
        const c = v128.load64_splat(x, 16)
        c0 = addProduct(c0, c, y0)
        c1 = addProduct(c1, c, y1)
        const d = v128.load64_splat(x, 24)
        d0 = addProduct(d0, d, y0)
        d1 = addProduct(d1, d, y1)
      }
      const tile = gram + i * rowBytes + j * 8
      addFour(tile, a0, a1)
      addFour(tile + rowBytes, b0, b1)
      addFour(tile + 2 * rowBytes, c0, c1)
      addFour(tile + 3 * rowBytes, d0, d1)
    }
}

function addFour(address: usize, first: v128, second: v128): void {
  addTo(address, first)
  addTo(address + 16, second)
}

function addUp(even: v128, odd: v128): f64 {
  const sum = f64x2.add(even, odd)
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

/**
 * Adds Σ (row · w)² to `errors` for each of `fits` vectors w, which hold −1 at their target's column.
 * Rows go in fours, so up to three past `count` are read.
 */
export function addSquaredErrors(
  rows: usize,
  count: i32,
  width: i32,
  weights: usize,
  fits: i32,
  errors: usize,
): void {
  const rowBytes = width * 8
  for (let fit = 0; fit < fits; fit++, weights += rowBytes) {
    let squares = 0.0
    for (let k = 0; k < count; k += 4) {
      const zero = f64x2.splat(0)
      // prettier-ignore
      let a0 = zero, a1 = zero, b0 = zero, b1 = zero, c0 = zero, c1 = zero, d0 = zero, d1 = zero
      let a = rows + k * rowBytes
      let w = weights
      do {
        const w0 = v128.load(w)
        const w1 = v128.load(w, 16)
        const b = a + rowBytes
        const c = b + rowBytes
        const d = c + rowBytes
        a0 = addProduct(a0, v128.load(a), w0)
        a1 = addProduct(a1, v128.load(a, 16), w1)
        b0 = addProduct(b0, v128.load(b), w0)
        b1 = addProduct(b1, v128.load(b, 16), w1)
        c0 = addProduct(c0, v128.load(c), w0)
        c1 = addProduct(c1, v128.load(c, 16), w1)
        d0 = addProduct(d0, v128.load(d), w0)
        d1 = addProduct(d1, v128.load(d, 16), w1)
        a += 32
      } while ((w += 32) < weights + rowBytes)
      squares += square(addUp(a0, a1))
      if (k + 1 < count) squares += square(addUp(b0, b1))
      if (k + 2 < count) squares += square(addUp(c0, c1))
      if (k + 3 < count) squares += square(addUp(d0, d1))
    }
    store<f64>(errors + fit * 8, f64At(errors, fit) + squares)
  }
}

function square(value: f64): f64 {
  return value * value
}
