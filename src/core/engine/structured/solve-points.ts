import { type Address, allocate, doubles, kernels } from '../../base/kernels/runtime'
import { triangleEntries } from '../../base/kernels/triangle'
import type { Lines } from '../../devices/device-model'
import type { Features } from './features'

/** One sweep point of a group: the settings that can change while the branch patterns stay the same. */
interface LinePoint extends Lines {
  ridge: number
}

/** Points written as parts[0] + Σ θₚ·parts[p], with one θ for each setting that differs between them. */
export interface PointFamily {
  points: LinePoint[]
  parts: Lines[]
  /** Per point, θₚ·θ_q for q ≤ p, where θ₀ = 1. */
  factors: number[][]
}

export function parameterisePoints(points: LinePoint[]): PointFamily {
  const zero: Lines = { a1: 0, b1: 0, a2: 0, b2: 0 }
  const keys = Object.keys(zero) as (keyof Lines)[]
  const varied = keys.filter((key) => points.some((point) => point[key] !== points[0][key]))
  const fixed = { ...zero }
  for (const key of keys) if (!varied.includes(key)) fixed[key] = points[0][key]
  const factors = points.map((point) => {
    const theta = [1, ...varied.map((key) => point[key])]
    return theta.flatMap((value, p) => theta.slice(0, p + 1).map((other) => value * other))
  })
  return { points, parts: [fixed, ...varied.map((key) => ({ ...zero, [key]: 1 }))], factors }
}

/** A squared error found from sums is rounded at about 1e-16 of the terms that cancel in it. This keeps six digits. */
const SMALLEST_ERROR_SHARE = 1e-10

/** Per point, the NMSE of each target, or nothing where rounding would show in it. Points go through in pairs. */
export function solvePoints(
  { points, factors }: PointFamily,
  { count, rows }: Features,
  tables: Address[],
  testSquares: number[],
  nmseFloor: number,
): (number[] | undefined)[] {
  const { assemble, solvePair, testErrors } = kernels()
  const targets = rows - count
  const terms = factors[0].length
  const entries = triangleEntries(rows)
  const [train, test] = [allocate(2 * entries), allocate(2 * entries)]
  const out = allocate(4 * targets)
  const factorPairs = allocate(2 * terms)
  const [lanes, errors] = [doubles(factorPairs, 2 * terms), doubles(out, 4 * targets)]

  const results: (number[] | undefined)[] = []
  for (let first = 0; first < points.length; first += 2) {
    const second = Math.min(first + 1, points.length - 1)
    for (let term = 0; term < terms; term++) {
      lanes[2 * term] = factors[first][term]
      lanes[2 * term + 1] = factors[second][term]
    }
    assemble(tables[0], entries, factorPairs, terms, train)
    const failed = solvePair(train, count, targets, points[first].ridge, points[second].ridge)
    assemble(tables[1], entries, factorPairs, terms, test)
    testErrors(train, test, count, targets, out)
    for (let lane = 0; lane <= second - first; lane++) {
      const nmse = testSquares.map((squares, t) => Math.max(0, errors[4 * t + lane]) / squares)
      const isPrecise = nmse.every(
        (value, t) =>
          Math.max(value, nmseFloor) * testSquares[t] > SMALLEST_ERROR_SHARE * errors[4 * t + 2 + lane],
      )
      results.push(isPrecise && !(failed & (1 << lane)) ? nmse : undefined)
    }
  }
  return results
}
