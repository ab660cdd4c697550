import { Divergence } from '../base'
import { addSquaredErrors } from '../base/kernels/accelerated'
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
  const gram = rows.sumGram()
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

/** The NMSE of each set of weights, from one pass over the test rows. A set has a vector for each target. */
function testNmse(rows: StateRows, weightSets: number[][][]): number[][] {
  const { features, targets, width } = rows
  const { sections, testSquares } = rows.workload
  const fits = weightSets.length * targets
  return withScratch(() => {
    const vectors = allocate(fits * width)
    const errors = allocate(fits)
    weightSets.flat().forEach((values, fit) => {
      const vector = doubles(vectors + fit * width * 8, width)
      vector.set(values)
      vector[features + (fit % targets)] = -1
    })
    rows.forEachBlock(sections[1], (block, count) =>
      addSquaredErrors(block, count, width, vectors, fits, errors),
    )
    return weightSets.map((_, set) =>
      Array.from(doubles(errors + set * targets * 8, targets), (error, t) => error / testSquares[t]),
    )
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

/** A sweep of the ridge is tested in batches of about this many weights. */
const WEIGHTS_PER_PASS = 2 ** 20

/** The direct engine: any reservoir, and one fit for each ridge. */
export function fitDirectly(workload: Workload, reservoir: Reservoir, ridges: number[]): Fit[] {
  return withScratch(() => {
    const rows = new StateRows(workload, reservoir)
    const solve = weightSolver(rows)
    const batch = Math.ceil(WEIGHTS_PER_PASS / (rows.targets * rows.width))
    const fits: Fit[] = []
    while (fits.length < ridges.length) {
      const solved = ridges.slice(fits.length, fits.length + batch).map(solve)
      testNmse(
        rows,
        solved.map(({ weights }) => weights),
      ).forEach((nmse, i) => fits.push({ nmse, usedSvd: solved[i].usedSvd }))
    }
    return fits
  })
}

export function requireFinite(nmse: number[]): number[] {
  if (nmse.every(Number.isFinite)) return nmse
  throw new Divergence(
    'A score is not a finite number. Check that the target varies, and bring the gain, the coupling, the device and the data nearer to 1.',
  )
}
