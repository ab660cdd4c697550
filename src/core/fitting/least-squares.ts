// Linear least squares by the normal equations, on the engines' kernels.
import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { allocate, doubles, kernels, roundUp, withScratch } from '../base/kernels/runtime'
import { triangleEntries } from '../base/kernels/triangle'

/** Least squares as ½wᵀ·gram·w − momentsᵀ·w + ½·squares. */
export interface Sums {
  gram: Float64Array
  moments: Float64Array
  squares: number
}

/** Rows are added to the sums in blocks that fit the processor's cache. */
export const BLOCK_ROWS = 48

/** From the lower half of the products of rows that are `width` wide, and hold `count` features and then the target. */
export function unpackSums(lower: Float64Array, width: number, count: number): Sums {
  const gram = new Float64Array(count * count)
  for (let i = 0; i < count; i++)
    for (let j = 0; j <= i; j++) gram[i * count + j] = gram[j * count + i] = lower[i * width + j]
  const last = count * width
  return { gram, moments: lower.slice(last, last + count), squares: lower[last + count] }
}

/** Each row is multiplied by its `scale`, the root of its weight. */
export function sumColumns(features: Float64Array[], target: Float64Array, scales: Float64Array): Sums {
  const columns = [...features, target]
  const width = roundUp(columns.length, 4)
  return withScratch(() => {
    const [gram, block] = [allocate(width * width), allocate(BLOCK_ROWS * width)]
    const rows = doubles(block, BLOCK_ROWS * width)
    for (let first = 0; first < target.length; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, target.length - first)
      for (let j = 0; j < columns.length; j++) {
        const column = columns[j]
        for (let i = 0; i < count; i++) rows[i * width + j] = scales[first + i] * column[first + i]
      }
      kernels().addGram(block, count, width, gram)
    }
    return unpackSums(doubles(gram, width * width), width, features.length)
  })
}

export function squaredMisfit({ gram, moments, squares }: Sums, weights: Float64Array): number {
  let total = squares
  for (let i = 0; i < weights.length; i++) {
    let row = -2 * moments[i]
    for (let j = 0; j < weights.length; j++) row += gram[i * weights.length + j] * weights[j]
    total += row * weights[i]
  }
  return Math.max(0, total)
}

/** By the engines' Cholesky kernel, which is several times as fast, or nothing where that cannot be trusted. */
function solveQuickly(gram: Float64Array, moments: Float64Array, chosen: number[]): number[] | undefined {
  return withScratch(() => {
    const size = 2 * triangleEntries(chosen.length + 1)
    const matrix = allocate(size)
    const lanes = doubles(matrix, size)
    let at = 0
    for (let i = 0; i < chosen.length; i++)
      for (let j = 0; j <= i; j++, at += 2)
        lanes[at] = lanes[at + 1] = gram[chosen[i] * moments.length + chosen[j]]
    chosen.forEach((i, j) => (lanes[at + 2 * j] = lanes[at + 2 * j + 1] = moments[i]))
    const isUnsure = kernels().solvePair(matrix, chosen.length, 1, 0, 0)
    return isUnsure ? undefined : chosen.map((_, j) => lanes[at + 2 * j])
  })
}

function solvePlainly(gram: Float64Array, moments: Float64Array, chosen: number[]): number[] {
  const part = new Matrix(chosen.map((i) => chosen.map((j) => gram[i * moments.length + j])))
  return new CholeskyDecomposition(part).solve(Matrix.columnVector(chosen.map((i) => moments[i]))).to1DArray()
}

/** Solves gram·w = moments, with all but the chosen weights held at 0. */
export function solveOn(
  gram: Float64Array,
  moments: Float64Array,
  chosen = [...moments.keys()],
): Float64Array {
  const solved = solveQuickly(gram, moments, chosen) ?? solvePlainly(gram, moments, chosen)
  const weights = new Float64Array(moments.length)
  chosen.forEach((i, place) => (weights[i] = solved[place]))
  return weights
}
