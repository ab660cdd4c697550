import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { exp, log, median, sum } from '../base'
import { doubles, withScratch } from '../base/kernels/runtime'
import { buildModel } from '../devices/registry'
import { drawMasking, driveAt } from '../study/masking'
import type { Measure } from '../study/measures'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import { prepareReservoir } from './reservoirs/build-reservoir'
import { StateRows } from './state-rows'
import type { Workload } from './workload'

/** Gives the values of a measure's metrics for one mask. NaN is stored as no value. */
type Measurer = (study: Study, workload: Workload, realisation: number) => number[]

/** The first mask step at or past a threshold, or M if there is none: its median over the test section, rounded down. */
const firstThresholdStep: Measurer = (study, { series, sections: [, test] }, realisation) => {
  const branches = buildModel(study.device)?.branches
  if (!branches) return [NaN]
  const { thresholdLow, thresholdHigh } = branches
  const masking = drawMasking(study, realisation)
  const count = stepsOf(study)
  const steps = new Float64Array(test.count).map((_, k) => {
    let step = 0
    for (; step < count; step++) {
      const v = driveAt(masking, series.inputs, test.first + k, step) + study.input.offset
      if (v <= thresholdLow || v >= thresholdHigh) break
    }
    return step
  })
  return [Math.floor(median(steps.filter((_, k) => !series.omitted?.[test.first + k])))]
}

/** Eigenvalues of SᵀS below this share of the largest are rounding. */
const ROUNDING = 1e-13

/** e to the entropy of the normalised singular values (Roy and Vetterli, 2007), of the centred training states. */
const effectiveRank: Measurer = (study, workload, realisation) =>
  withScratch(() => {
    const rows = new StateRows(workload, prepareReservoir(study)(workload, realisation))
    const { width } = rows
    const sums = doubles(rows.sumGram(), width * width)
    const size = rows.features - 1
    const count = sums[size * width + size]
    const centred = new Matrix(size, size)
    let trace = 0
    for (let i = 0; i < size; i++) {
      trace += sums[i * width + i]
      for (let j = 0; j <= i; j++) {
        const entry = sums[i * width + j] - (sums[size * width + i] * sums[size * width + j]) / count
        centred.set(i, j, entry).set(j, i, entry)
      }
    }
    const { realEigenvalues } = new EigenvalueDecomposition(centred, { assumeSymmetric: true })
    const singular = realEigenvalues.filter((value) => value > ROUNDING * trace).map(Math.sqrt)
    const total = sum(singular)
    const entropy = -sum(singular.map((value) => (value / total) * log(value / total)))
    return [total === 0 ? 0 : exp(entropy)]
  })

const jumps: Measurer = ({ device }) => {
  const branches = buildModel(device)?.branches
  if (!branches) return [NaN, NaN]
  const { thresholdLow, thresholdHigh, respond } = branches
  return [thresholdLow, thresholdHigh].map((v) => Math.abs(respond(1, v) - respond(2, v)))
}

export const measurers: Record<Measure, Measurer> = { firstThresholdStep, effectiveRank, jumps }
