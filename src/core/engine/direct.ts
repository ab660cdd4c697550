import { InputError } from '../base'
import { allocate, doubles, kernels, withScratch } from '../base/kernels/runtime'
import { triangle, triangleEntries } from '../base/kernels/triangle'
import type { Reservoir } from './reservoirs/reservoir'
import { ridgeBySvd } from './ridge-svd'
import { StateRows } from './state-rows'
import type { Workload } from './workload'

export interface Fit {
  /** Per target, on the test section. */
  nmse: number[]
  usedSvd: boolean
}

/** Ridge weights, one vector per target, or nothing where Cholesky cannot be trusted. */
function ridgeByCholesky(rows: StateRows): (ridge: number) => number[][] | undefined {
  const { features, targets, width } = rows
  const gram = allocate(width * width)
  rows.forEachBlock(rows.workload.sections[0], (block, count) => kernels().addGram(block, count, width, gram))
  const entries = triangleEntries(features + targets)
  const matrix = allocate(2 * entries)
  return (ridge) => {
    const square = doubles(gram, width * width)
    const lanes = doubles(matrix, 2 * entries)
    for (let i = 0, at = 0; i < features + targets; i++)
      for (let j = 0; j <= i; j++, at += 2) lanes[at] = lanes[at + 1] = square[i * width + j]
    if (kernels().solvePair(matrix, features, targets, ridge, ridge)) return undefined
    return Array.from({ length: targets }, (_, t) =>
      Array.from({ length: features }, (_, j) => lanes[2 * (triangle(features + t) + j)]),
    )
  }
}

function testNmse(rows: StateRows, weights: number[][]): number[] {
  const { features, targets, width } = rows
  const { sections, testSquares } = rows.workload
  return withScratch(() => {
    const vectors = allocate(targets * width)
    const errors = allocate(targets)
    weights.forEach((values, t) => {
      const vector = doubles(vectors + t * width * 8, width)
      vector.set(values)
      vector[features + t] = -1
    })
    rows.forEachBlock(sections[1], (block, count) =>
      kernels().addSquaredErrors(block, count, width, vectors, targets, errors),
    )
    return Array.from(doubles(errors, targets), (error, t) => error / testSquares[t])
  })
}

/** Solves for any ridge from one pass over the training rows. */
export function weightSolver(rows: StateRows): (ridge: number) => { weights: number[][]; usedSvd: boolean } {
  const byCholesky = ridgeByCholesky(rows)
  let bySvd: ReturnType<typeof ridgeBySvd> | undefined
  return (ridge) => {
    const weights = byCholesky(ridge)
    return { weights: weights ?? (bySvd ??= ridgeBySvd(rows))(ridge), usedSvd: !weights }
  }
}

/** The direct engine: any reservoir, and one fit for each ridge. */
export function fitDirectly(workload: Workload, reservoir: Reservoir, ridges: number[]): Fit[] {
  return withScratch(() => {
    const rows = new StateRows(workload, reservoir)
    const solve = weightSolver(rows)
    return ridges.map((ridge) => {
      const { weights, usedSvd } = solve(ridge)
      return { nmse: testNmse(rows, weights), usedSvd }
    })
  })
}

export function requireFinite(nmse: number[]): number[] {
  if (nmse.every(Number.isFinite)) return nmse
  throw new InputError(
    'A score is not a finite number. Check that the target varies, and bring the gain, the coupling, the device and the data nearer to 1.',
  )
}
