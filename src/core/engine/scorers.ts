import { keepRecent, LARGEST_SETTING, squaredDistance } from '../base'
import type { DeviceModel } from '../devices/device-model'
import { withoutHysteresis } from '../devices/mean-curve'
import { paperDevice } from '../devices/two-branch'
import { networkSchema } from '../study/extensions'
import { drawMasking } from '../study/masking'
import type { Baseline } from '../study/references'
import type { Study } from '../study/schema'
import { widthOf } from '../study/shape'
import { scoringOf, taskKindOf } from '../tasks/registry'
import type { Scoring } from '../tasks/scoring'
import { countedWithin, type Series } from '../tasks/series'
import { type Fit, fitDirectly, requireFinite } from './direct'
import { groupFitter } from './point-group'
import { prepareReservoir } from './reservoirs/build-reservoir'
import { echoStateReservoir } from './reservoirs/echo-state'
import { nvarReservoir } from './reservoirs/nvar'
import type { Reservoir } from './reservoirs/reservoir'
import { prepareTraining } from './training'
import type { Workload } from './workload'

export interface Scores {
  /** In the order of the task's metrics. */
  values: number[]
  usedSvd: boolean
}

/** Scores one mask at each point of a group. The points differ only in their lines and ridge. */
export type Scorer = (workload: Workload, realisation: number) => Scores[]

function scoreFits(scoring: Scoring, fits: Fit[]): Scores[] {
  return fits.map(({ nmse, usedSvd }) => ({ values: scoring.scores(requireFinite(nmse)), usedSvd }))
}

/** Trains and tests one reservoir with the ridge of each point. */
function scoreReservoir(points: Study[], workload: Workload, reservoir: Reservoir): Scores[] {
  const [first] = points
  const { score } = taskKindOf(first.task)
  const ridges = points.map(({ readout }) => readout.ridge)
  if (!score) return scoreFits(scoringOf(first.task), fitDirectly(workload, reservoir, ridges))
  return points.map((study) => {
    const training = prepareTraining(study, workload, reservoir)
    return { values: score(study.task, training), usedSvd: training.usedSvd() }
  })
}

/** Scores every point with a reservoir of its own. `change` alters the device's model first. */
export function scoreEach(points: Study[], change?: (model: DeviceModel) => DeviceModel): Scorer {
  const builders = points.map((study) => prepareReservoir(study, change))
  return (workload, realisation) =>
    points.flatMap((study, p) => scoreReservoir([study], workload, builders[p](workload, realisation)))
}

export function deviceScorer(points: Study[]): Scorer {
  const [first] = points
  if (taskKindOf(first.task).score) return scoreEach(points)
  const [fit, scoring] = [groupFitter(points), scoringOf(first.task)]
  return (workload, realisation) => scoreFits(scoring, fit(workload, drawMasking(first, realisation)))
}

/** No baseline depends on the device's lines, so it is scored once for each ridge. */
function perRidge(scorerOf: (points: Study[]) => Scorer): (points: Study[]) => Scorer {
  return (points) => {
    const distinct = [...new Map(points.map((study) => [study.readout.ridge, study])).values()]
    const places = points.map(({ readout }) =>
      distinct.findIndex((study) => study.readout.ridge === readout.ridge),
    )
    const scorer = scorerOf(distinct)
    return (workload, realisation) => {
      const scores = scorer(workload, realisation)
      return places.map((place) => scores[place])
    }
  }
}

/** Enough for the masks that a run has in hand while it goes through its points. */
const recentLinearScores = keepRecent<Series, Scores[]>(64)

/** The device I = V at a gain of 1, with a perfect read-out. Any other slope or gain would only rescale the ridge. */
function linear(points: Study[]): Scorer {
  const lines = { a1: 1, a2: 1, b1: 0, b2: 0, thresholdLow: -LARGEST_SETTING, thresholdHigh: LARGEST_SETTING }
  const device = paperDevice(lines)
  const network = networkSchema.parse({})
  const wires = points.map((study) => ({
    ...study,
    device,
    network,
    input: {
      ...study.input,
      gain: 1,
      offset: 0,
      maskLength: study.input.mask ? study.input.maskLength : widthOf(study),
    },
    readout: { ...study.readout, noise: 0, bits: 0 },
  }))
  const score = deviceScorer(wires)
  // A sweep of the drive or the device asks for the same scores at every point.
  return (workload, realisation) =>
    recentLinearScores(workload.series, [wires, workload.sections, realisation], () =>
      score(workload, realisation),
    )
}

/** The device's mean curve, with the same drive, network and read-out. What the device has beyond it, hysteresis adds. */
const noHysteresis = (points: Study[]) => scoreEach(points, withoutHysteresis)

/** Predicts that each target stays as it is. */
function persistence(points: Study[]): Scorer {
  return ({ series: { targets, present = [], omitted }, sections: [, test], testSquares }) => {
    const nmse = present.map(
      (values, t) =>
        squaredDistance(countedWithin(targets[t], test, omitted), countedWithin(values, test, omitted)) /
        testSquares[t],
    )
    const fits = points.map(() => ({ nmse, usedSvd: false }))
    return scoreFits(scoringOf(points[0].task), fits)
  }
}

/** An NVAR has nothing random in it, so every mask gets the same scores. */
function nvar(points: Study[]): Scorer {
  let known: Scores[] | undefined
  return (workload) =>
    (known ??= scoreReservoir(
      points,
      workload,
      nvarReservoir(workload, points[0].input.delays, widthOf(points[0])),
    ))
}

function esn(points: Study[]): Scorer {
  const [first] = points
  return (workload, realisation) =>
    scoreReservoir(points, workload, echoStateReservoir(workload, widthOf(first), first.seed, realisation))
}

export const baselineScorers: Record<Baseline, (points: Study[]) => Scorer> = {
  linear: perRidge(linear),
  'no-hysteresis': noHysteresis,
  persistence,
  nvar: perRidge(nvar),
  esn: perRidge(esn),
}
