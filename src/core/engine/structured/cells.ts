import type { Lines } from '../../devices/device-kind'
import { allocate, doubles, kernels, type Address } from '../kernels/runtime'
import { triangleEntries } from '../triangle'
import type { Features } from './features'

/** What may change from one training to the next while the branch patterns stay the same. */
export interface Cell extends Lines {
  ridge: number
}

/** Cells written as parts[0] + Σ θₚ·parts[p], with one θ for each setting that differs between them. */
export interface CellFamily {
  cells: Cell[]
  parts: Lines[]
  /** Per cell, θₚ·θ_q for q ≤ p, where θ₀ = 1. */
  factors: number[][]
}

export function familyOf(cells: Cell[]): CellFamily {
  const zero: Lines = { a1: 0, b1: 0, a2: 0, b2: 0 }
  const keys = Object.keys(zero) as (keyof Lines)[]
  const varied = keys.filter((key) => cells.some((cell) => cell[key] !== cells[0][key]))
  const fixed = { ...zero }
  for (const key of keys) if (!varied.includes(key)) fixed[key] = cells[0][key]
  const factors = cells.map((cell) => {
    const theta = [1, ...varied.map((key) => cell[key])]
    return theta.flatMap((value, p) => theta.slice(0, p + 1).map((other) => value * other))
  })
  return { cells, parts: [fixed, ...varied.map((key) => ({ ...zero, [key]: 1 }))], factors }
}

/** A squared error found from sums is rounded at about 1e-16 of the terms that cancel in it. This keeps six digits. */
const SMALLEST_ERROR_SHARE = 1e-10

/** Per cell, the NMSE of each target, or nothing where rounding would show in it. Cells go through in pairs. */
export function solveCells(
  { cells, factors }: CellFamily,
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
  for (let first = 0; first < cells.length; first += 2) {
    const second = Math.min(first + 1, cells.length - 1)
    for (let term = 0; term < terms; term++) {
      lanes[2 * term] = factors[first][term]
      lanes[2 * term + 1] = factors[second][term]
    }
    assemble(tables[0], entries, factorPairs, terms, train)
    const failed = solvePair(train, count, targets, cells[first].ridge, cells[second].ridge)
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
