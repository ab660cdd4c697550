import type { DeviceModel } from '../devices/device-model'
import { drawMasking } from '../study/masking'
import type { Study } from '../study/schema'
import { hasStandardError } from '../study/score-columns'
import { scoringOf, taskKindOf } from '../tasks/registry'
import { type Fit, fitDirectly, requireFinite } from './direct'
import { type Candidate, needsOutputs, predictHeldOut, ridgesOf } from './held-out'
import { Outcome } from './outcome'
import { groupFitter } from './point-group'
import { prepareReservoir } from './reservoirs/build-reservoir'
import { prepareTraining } from './training'
import type { Workload } from './workload'

export interface Scores {
  /** In the order of the task's metrics. */
  values: number[]
  usedSvd: boolean
  /** These are there only if the scores came from the readout's outputs, and the errors only if the study asks for them. */
  errors?: number[]
  chosen?: { ridge: number; history: number }
}

/** Scores one mask at each point of a group. The points differ only in their lines and ridge. */
export type Scorer = (workload: Workload, realisation: number) => Scores[]

export function scoreFits({ task }: Study, { testVariances }: Workload, fits: Fit[]): Scores[] {
  const { scores } = scoringOf(task)
  return fits.map(({ nmse, usedSvd }) => ({ values: scores(requireFinite(nmse), testVariances), usedSvd }))
}

/** Unlike a median, it is always one of the values. */
const middleOf = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]

export function scoreHeldOut(study: Study, workload: Workload, candidates: Candidate[]): Scores {
  const { choices, usedSvd, ...heldOut } = predictHeldOut(study, workload, candidates)
  const outcome = new Outcome(study, workload.series, heldOut)
  const chosen = {
    ridge: middleOf(choices.map(({ ridge }) => ridge)),
    history: middleOf(choices.map(({ candidate }) => candidate.history ?? 1)),
  }
  const errors = hasStandardError(study) ? outcome.standardErrors() : undefined
  return { values: outcome.scores(), usedSvd, errors, chosen }
}

/** Trains and tests one reservoir with the ridge of each point. */
export function scoreReservoir(points: Study[], workload: Workload, build: Candidate['build']): Scores[] {
  const [first] = points
  if (needsOutputs(first))
    return points.map((study) => scoreHeldOut(study, workload, [{ build, ridges: ridgesOf(study) }]))
  const [{ score }, reservoir] = [taskKindOf(first.task), build(workload)]
  const ridges = points.map(({ readout }) => readout.ridge)
  if (!score) return scoreFits(first, workload, fitDirectly(workload, reservoir, ridges))
  return points.map((study) => {
    const training = prepareTraining(study, workload, reservoir)
    return { values: score(study.task, training), usedSvd: training.usedSvd() }
  })
}

/** Scores every point with a reservoir of its own. `change` alters the device's model first. */
export function scoreEach(points: Study[], change?: (model: DeviceModel) => DeviceModel): Scorer {
  const builders = points.map((study) => prepareReservoir(study, change))
  return (workload, realisation) =>
    points.flatMap((study, p) => scoreReservoir([study], workload, (own) => builders[p](own, realisation)))
}

export function deviceScorer(points: Study[]): Scorer {
  const [first] = points
  if (taskKindOf(first.task).score || needsOutputs(first)) return scoreEach(points)
  const fit = groupFitter(points)
  return (workload, realisation) => scoreFits(first, workload, fit(workload, drawMasking(first, realisation)))
}

export function deviceCandidate(study: Study, realisation: number): Candidate {
  const build = prepareReservoir(study)
  return { build: (workload) => build(workload, realisation), ridges: ridgesOf(study) }
}

/** For a device whose scores came from sums of errors, which cannot be resampled. */
export function findStandardErrors(study: Study, workload: Workload, realisation: number): number[] {
  const heldOut = predictHeldOut(study, workload, [deviceCandidate(study, realisation)])
  return new Outcome(study, workload.series, heldOut).standardErrors()
}
