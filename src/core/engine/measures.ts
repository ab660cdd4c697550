import { exp, log, median, sum } from '../base'
import { withScratch } from '../base/kernels/runtime'
import { buildModel } from '../devices/registry'
import { drawMasking, driveAt } from '../study/masking'
import type { Measure } from '../study/measures'
import type { Study } from '../study/schema'
import { stepsOf } from '../study/shape'
import { countRank, RANK_THRESHOLD } from '../tasks/ranks'
import { prepareReservoir } from './reservoirs/build-reservoir'
import { findSingularValues } from './singular-values'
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

const trainingSingularValues = (study: Study, workload: Workload, realisation: number, isCentred: boolean) =>
  withScratch(() => {
    const rows = new StateRows(workload, prepareReservoir(study)(workload, realisation))
    return findSingularValues(rows, workload.sections[0], { isCentred })
  })

/** e to the entropy of the normalised singular values (Roy and Vetterli, 2007), of the centred training states. */
const effectiveRank: Measurer = (study, workload, realisation) => {
  const singular = trainingSingularValues(study, workload, realisation, true)
  const total = sum(singular)
  const entropy = -sum(singular.map((value) => (value / total) * log(value / total)))
  return [total === 0 ? 0 : exp(entropy)]
}

const kernelRank: Measurer = (study, workload, realisation) => [
  countRank(trainingSingularValues(study, workload, realisation, false), RANK_THRESHOLD),
]

const jumps: Measurer = ({ device }) => {
  const branches = buildModel(device)?.branches
  if (!branches) return [NaN, NaN]
  const { thresholdLow, thresholdHigh, respond } = branches
  return [thresholdLow, thresholdHigh].map((v) => Math.abs(respond(1, v) - respond(2, v)))
}

export const measurers: Record<Measure, Measurer> = {
  firstThresholdStep,
  effectiveRank,
  kernelRank,
  jumps,
  // The evaluator adds these, since they need the device's own scores or outputs.
  range: () => [],
  standardError: () => [],
}
