// Trains a readout for each fold, and gathers its outputs on the samples that it has not seen.
import { countedWithin, counting, type Fold, highest, type Section, squaredDeviations, sum } from '../base'
import { withScratch } from '../base/kernels/runtime'
import { foldsOf, guardOf } from '../study/folds'
import { RIDGES } from '../study/measures'
import type { Study } from '../study/schema'
import { choosesRidge } from '../study/score-columns'
import { validationFolds } from '../tasks/folds'
import { scoringOf, taskKindOf } from '../tasks/registry'
import { fitDirectly, weightSolver } from './direct'
import type { Reservoir } from './reservoirs/reservoir'
import { StateRows } from './state-rows'
import type { Workload } from './workload'

/** A reservoir that a fold may take, with any of these ridges. */
export interface Candidate {
  /** Is given the fold's own sections, since a recording is centred and scaled by its training samples. */
  build(workload: Workload): Reservoir
  ridges: number[]
  /** The samples that it looks back over, the present one included. Before it has them all, it is not trained. */
  history?: number
}

export interface Choice {
  candidate: Candidate
  ridge: number
}

export interface HeldOut {
  folds: Fold[]
  /** For each target, from the sample `first` on. Only the samples that a fold tests count. */
  outputs: Float64Array[]
  first: number
  /** For each fold. */
  choices: Choice[]
  usedSvd: boolean
}

export const ridgesOf = (study: Study) => (choosesRidge(study) ? RIDGES : [study.readout.ridge])

/** Whether the scores take more than the sums of squared errors on one test section, which the engines give far faster. */
export const needsOutputs = (study: Study) =>
  Boolean(taskKindOf(study.task).judge ?? study.split.folds) ||
  choosesRidge(study) ||
  scoringOf(study.task).convention === 'correlation'

/** A section without the samples that lack this much history. */
function afterHistory(section: Section, history = 1): Section {
  const first = Math.max(section.first, history - 1)
  return { ...section, first, count: section.first + section.count - first }
}

/** The least summed error in a cross-validation within the workload's training samples. Its test plays no part. */
export function choose(study: Study, workload: Workload, candidates: Candidate[]): Choice {
  const choices = candidates.flatMap((candidate) => candidate.ridges.map((ridge) => ({ candidate, ridge })))
  if (choices.length === 1) return choices[0]
  const { series } = workload
  const train = afterHistory(workload.sections[0], Math.max(...candidates.map(({ history = 1 }) => history)))
  const folds = validationFolds(train, series, guardOf(study))
  const testSquares = series.targets.map((values) =>
    squaredDeviations(countedWithin(values, train, series.omitted)),
  )
  const named = counting(0, taskKindOf(study.task).targetNames(study.task).length - 1)
  const errors = candidates.flatMap(({ build, ridges }) => {
    const reservoir = build(workload)
    const fits = folds.map((sections) =>
      fitDirectly({ ...workload, sections, testSquares }, reservoir, ridges),
    )
    return ridges.map((_, r) => named.map((t) => sum(fits.map((own) => own[r].nmse[t]))))
  })
  // A target that is beyond the reservoir counts as 1 however badly it is missed, or it would call for the largest ridge.
  // If all are, their own errors decide, since a large ridge shrinks the bias and so misses even their means.
  const cap = errors.flat().some((error) => error < 1) ? 1 : Number.MAX_SAFE_INTEGER
  return choices[
    highest([...errors.keys()], (c) => -sum(errors[c].map((error) => (error < cap ? error : cap))))
  ]
}

export const foldsWithin = (study: Study, { series, sections }: Workload) =>
  study.split.folds ? foldsOf(study, series) : [sections]

export function predictHeldOut(study: Study, workload: Workload, candidates: Candidate[]): HeldOut {
  const folds = foldsWithin(study, workload)
  const first = Math.min(...folds.map(([, test]) => test.first))
  const end = Math.max(...folds.map(([, test]) => test.first + test.count))
  const outputs = workload.series.targets.map(() => new Float64Array(end - first).fill(NaN))
  let usedSvd = false
  const choices = folds.map(([train, test]) => {
    const choice = choose(study, { ...workload, sections: [train, test] }, candidates)
    const own: Workload = { ...workload, sections: [afterHistory(train, choice.candidate.history), test] }
    const rows = new StateRows(own, choice.candidate.build(own))
    const solved = withScratch(() => weightSolver(rows)(choice.ridge))
    rows.predictInto(outputs, first, test, solved.weights)
    usedSvd ||= solved.usedSvd
    return choice
  })
  return { folds, outputs, first, choices, usedSvd }
}
