import { twoBranchSchema } from '../devices/two-branch'
import type { Baseline } from '../results/metric-names'
import { networkSchema } from '../study/extensions'
import type { Study } from '../study/schema'
import { LARGEST_SETTING } from '../study/setting'
import { widthOf } from '../study/shape'
import { scoringOf, taskKindOf } from '../tasks/registry'
import { within } from '../tasks/series'
import { fitDirectly, requireFinite, type Fit } from './direct'
import { maskingOf } from './masking'
import { groupFitter } from './point-group'
import { echoStateReservoir } from './reservoirs/echo-state'
import { nvarReservoir } from './reservoirs/nvar'
import { reservoirOf } from './reservoirs/of-study'
import type { Reservoir } from './reservoirs/reservoir'
import { trialOf } from './trial'
import type { Workload } from './workload'

export interface Scores {
  /** In the order of the task's metrics. */
  values: number[]
  usedSvd: boolean
}

/** Scores one mask at each point of a group. The points differ only in their lines and ridge. */
export type Scorer = (workload: Workload, realisation: number) => Scores[]

function scoresOfFits({ task }: Study, fits: Fit[]): Scores[] {
  const scoring = scoringOf(task)
  return fits.map(({ nmse, usedSvd }) => ({ values: scoring.scores(requireFinite(nmse)), usedSvd }))
}

/** For points that share one reservoir. */
export function scoresOf(points: Study[], workload: Workload, reservoir: Reservoir): Scores[] {
  const [first] = points
  const { score } = taskKindOf(first.task)
  if (!score)
    return scoresOfFits(
      first,
      fitDirectly(
        workload,
        reservoir,
        points.map(({ readout }) => readout.ridge),
      ),
    )
  return points.map((study) => {
    const trial = trialOf(study, workload, reservoir)
    return { values: score(study.task, trial), usedSvd: trial.usedSvd() }
  })
}

export function deviceScorer(points: Study[]): Scorer {
  const [first] = points
  if (taskKindOf(first.task).score)
    return (workload, realisation) =>
      points.flatMap((study) => scoresOf([study], workload, reservoirOf(study, workload, realisation)))
  const fit = groupFitter(points)
  return (workload, realisation) => scoresOfFits(first, fit(workload, maskingOf(first, realisation)))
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

/** I = V at a gain of 1, with a perfect read-out. Only the ridge could tell one linear device from another. */
function linear(points: Study[]): Scorer {
  const lines = { a1: 1, a2: 1, b1: 0, b2: 0, thresholdLow: -LARGEST_SETTING, thresholdHigh: LARGEST_SETTING }
  const device = twoBranchSchema.parse({ kind: 'two-branch', ...lines })
  const network = networkSchema.parse({})
  return deviceScorer(
    points.map((study) => ({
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
    })),
  )
}

/** Predicts that each target stays as it is. */
function persistence(points: Study[]): Scorer {
  return ({ series: { targets, present = [] }, sections: [, test], testSquares }) => {
    const nmse = present.map((values, t) => {
      const now = within(values, test)
      return (
        within(targets[t], test).reduce((sum, value, k) => sum + (value - now[k]) ** 2, 0) / testSquares[t]
      )
    })
    return scoresOfFits(
      points[0],
      points.map(() => ({ nmse, usedSvd: false })),
    )
  }
}

/** It has nothing random in it, so every mask gets the same scores. */
function nvar(points: Study[]): Scorer {
  let known: Scores[] | undefined
  return (workload) =>
    (known ??= scoresOf(points, workload, nvarReservoir(workload.series.inputs, widthOf(points[0]))))
}

function esn(points: Study[]): Scorer {
  const [first] = points
  return (workload, realisation) =>
    scoresOf(
      points,
      workload,
      echoStateReservoir(workload.series.inputs, widthOf(first), first.seed, realisation),
    )
}

export const baselineScorers: Record<Baseline, (points: Study[]) => Scorer> = {
  linear: perRidge(linear),
  persistence,
  nvar: perRidge(nvar),
  esn: perRidge(esn),
}
