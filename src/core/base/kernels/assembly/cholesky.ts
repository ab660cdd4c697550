// Two ridge problems are solved at once, one in each SIMD lane. A matrix is a lower triangle of lane pairs:
// `features` rows of SᵀS, then one row per target, which holds yᵀS and has yᵀy on the diagonal.
import { addProduct, addTo, triangle } from './vectors'

/** A pivot this small, relative to its diagonal entry, is left with too few true digits. */
const SMALLEST_PIVOT = 1e-12

function rowOf(matrix: usize, i: i32): usize {
  return matrix + triangle(i) * 16
}

/** matrix = Σ factor · table. Each table has `entries` plain numbers, a multiple of four. */
export function assemble(tables: usize, entries: i32, factors: usize, terms: i32, matrix: usize): void {
  const end = tables + entries * 8
  for (; tables < end; tables += 32, matrix += 64) {
    const zero = f64x2.splat(0)
    // prettier-ignore
    let a = zero, b = zero, c = zero, d = zero
    for (let term = 0, at = tables; term < terms; term++, at += entries * 8) {
      const factor = v128.load(factors + term * 16)
      a = addProduct(a, factor, v128.load64_splat(at))
      b = addProduct(b, factor, v128.load64_splat(at, 8))
      c = addProduct(c, factor, v128.load64_splat(at, 16))
      d = addProduct(d, factor, v128.load64_splat(at, 24))
    }
    v128.store(matrix, a)
    v128.store(matrix, b, 16)
    v128.store(matrix, c, 32)
    v128.store(matrix, d, 48)
  }
}

/** Replaces a diagonal entry by 1/√pivot, and returns a bit for each lane whose pivot is too small. */
function invertPivot(entry: usize, ridge: v128, removed: v128): i32 {
  const diagonal = f64x2.add(v128.load(entry), ridge)
  const pivot = f64x2.sub(diagonal, removed)
  v128.store(entry, f64x2.div(f64x2.splat(1), f64x2.sqrt(pivot)))
  return 3 & ~i64x2.bitmask(f64x2.gt(pivot, f64x2.mul(diagonal, f64x2.splat(SMALLEST_PIVOT))))
}

/** Finishes a row's entries in two columns, whose 2 × 2 diagonal block is at `top` and `below`. */
function finishPair(entry: usize, dot0: v128, dot1: v128, top: usize, below: usize): void {
  const first = f64x2.mul(f64x2.sub(v128.load(entry), dot0), v128.load(top))
  const second = f64x2.sub(v128.load(entry, 16), addProduct(dot1, first, v128.load(below)))
  v128.store(entry, first)
  v128.store(entry, f64x2.mul(second, v128.load(below, 16)), 16)
}

function factorColumnPair(matrix: usize, size: i32, j: i32, ridge: v128): i32 {
  const zero = f64x2.splat(0)
  const p = rowOf(matrix, j)
  const q = rowOf(matrix, j + 1)
  const done = usize(j * 16)
  // prettier-ignore
  let pp = zero, pq = zero, qq = zero
  for (let at: usize = 0; at < done; at += 16) {
    const x = v128.load(p + at)
    const y = v128.load(q + at)
    pp = addProduct(pp, x, x)
    pq = addProduct(pq, x, y)
    qq = addProduct(qq, y, y)
  }
  let failed = invertPivot(p + done, ridge, pp)
  const link = f64x2.mul(f64x2.sub(v128.load(q + done), pq), v128.load(p + done))
  v128.store(q + done, link)
  failed |= invertPivot(q + done + 16, ridge, addProduct(qq, link, link))

  for (let i = j + 2; i < size; i += 4) {
    const a = rowOf(matrix, i)
    const b = rowOf(matrix, min(i + 1, size - 1))
    const c = rowOf(matrix, min(i + 2, size - 1))
    const d = rowOf(matrix, min(i + 3, size - 1))
    // prettier-ignore
    let a0 = zero, a1 = zero, b0 = zero, b1 = zero, c0 = zero, c1 = zero, d0 = zero, d1 = zero
    for (let at: usize = 0; at < done; at += 16) {
      const x = v128.load(p + at)
      const y = v128.load(q + at)
      const fromA = v128.load(a + at)
      a0 = addProduct(a0, fromA, x)
      a1 = addProduct(a1, fromA, y)
      const fromB = v128.load(b + at)
      b0 = addProduct(b0, fromB, x)
      b1 = addProduct(b1, fromB, y)
      const fromC = v128.load(c + at)
      c0 = addProduct(c0, fromC, x)
      c1 = addProduct(c1, fromC, y)
      const fromD = v128.load(d + at)
      d0 = addProduct(d0, fromD, x)
      d1 = addProduct(d1, fromD, y)
    }
    finishPair(a + done, a0, a1, p + done, q + done)
    if (i + 1 < size) finishPair(b + done, b0, b1, p + done, q + done)
    if (i + 2 < size) finishPair(c + done, c0, c1, p + done, q + done)
    if (i + 3 < size) finishPair(d + done, d0, d1, p + done, q + done)
  }
  return failed
}

/** Solves Lᵀw = z in place, two rows of L at a time. */
function substituteBack(matrix: usize, features: i32, z: usize): void {
  for (let i = features - 1; i > 0; i -= 2) {
    const p = rowOf(matrix, i - 1)
    const q = rowOf(matrix, i)
    const end = usize((i - 1) * 16)
    const last = f64x2.mul(v128.load(z + end, 16), v128.load(q + end, 16))
    const minusLast = f64x2.neg(last)
    const first = f64x2.mul(addProduct(v128.load(z + end), minusLast, v128.load(q + end)), v128.load(p + end))
    const minusFirst = f64x2.neg(first)
    v128.store(z + end, first)
    v128.store(z + end, last, 16)
    for (let at: usize = 0; at < end; at += 16)
      addTo(z + at, addProduct(f64x2.mul(minusFirst, v128.load(p + at)), minusLast, v128.load(q + at)))
  }
  if (features & 1) v128.store(z, f64x2.mul(v128.load(z), v128.load(matrix)))
}

/** Leaves each target's weights in its row. Returns a bit for each lane whose solution cannot be trusted. */
export function solvePair(matrix: usize, features: i32, targets: i32, ridge0: f64, ridge1: f64): i32 {
  const size = features + targets
  const ridge = f64x2(ridge0, ridge1)
  let failed = 0
  if (features & 1) {
    failed = invertPivot(matrix, ridge, f64x2.splat(0))
    for (let i = 1; i < size; i++)
      v128.store(rowOf(matrix, i), f64x2.mul(v128.load(rowOf(matrix, i)), v128.load(matrix)))
  }
  for (let j = features & 1; j < features; j += 2) failed |= factorColumnPair(matrix, size, j, ridge)
  for (let i = features; i < size; i++) substituteBack(matrix, features, rowOf(matrix, i))
  return failed
}

/**
 * Per target, writes the lane pair |Sw − y|² = wᵀSᵀSw − 2wᵀSᵀy + yᵀy from the `test` matrix,
 * then a pair with the size of the terms that cancel in it.
 */
export function testErrors(solved: usize, test: usize, features: i32, targets: i32, out: usize): void {
  for (let t = features; t < features + targets; t++, out += 32) {
    const w = rowOf(solved, t)
    const y = rowOf(test, t)
    let squares = v128.load(y + t * 16)
    let crosses = f64x2.splat(0)
    for (let i = 0; i < features; i++) {
      const row = rowOf(test, i)
      const end = usize(i * 16)
      let even = f64x2.neg(v128.load(y + end))
      let odd = i & 1 ? f64x2.mul(v128.load(row), v128.load(w)) : f64x2.splat(0)
      for (let at = usize((i & 1) * 16); at < end; at += 32) {
        even = addProduct(even, v128.load(row + at), v128.load(w + at))
        odd = addProduct(odd, v128.load(row + at, 16), v128.load(w + at, 16))
      }
      const weight = v128.load(w + end)
      crosses = addProduct(crosses, weight, f64x2.add(even, odd))
      squares = addProduct(squares, f64x2.mul(weight, weight), v128.load(row + end))
    }
    v128.store(out, f64x2.add(squares, f64x2.add(crosses, crosses)))
    v128.store(out, squares, 16)
  }
}
