import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Section } from '../base'
import { doubles, withScratch } from '../base/kernels/runtime'
import { requireFinite } from './direct'
import type { StateRows } from './state-rows'

/** Eigenvalues of SᵀS below this share of their sum are rounding. */
const ROUNDING = 1e-13

/** Of a section's responses, without the constant, from the smallest up. Those lost in rounding are left out. */
export function findSingularValues(rows: StateRows, section: Section, { isCentred = false } = {}): number[] {
  const { width } = rows
  const size = rows.features - 1
  const gram = new Matrix(size, size)
  let trace = 0
  withScratch(() => {
    const sums = doubles(rows.sumGram(section), width * width)
    const totals = sums.subarray(size * width)
    for (let i = 0; i < size; i++) {
      trace += sums[i * width + i]
      for (let j = 0; j <= i; j++) {
        const entry = sums[i * width + j] - (isCentred ? (totals[i] * totals[j]) / totals[size] : 0)
        gram.set(i, j, entry).set(j, i, entry)
      }
    }
  })
  requireFinite([trace])
  const { realEigenvalues } = new EigenvalueDecomposition(gram, { assumeSymmetric: true })
  return realEigenvalues.filter((value) => value > ROUNDING * trace).map(Math.sqrt)
}
