// What is worked out for a finished run's main score alone, and so is not among its stored scores.
import { findStandardErrors } from '../engine/scorers'
import type { SeriesCache } from '../engine/series-cache'
import { loadWorkload } from '../engine/workload'
import { hasStandardError, showsStandardError } from '../study/score-columns'
import { studyAt } from '../study/sweep'
import { findBestRange, lacksBestRange } from './plausible-range'
import type { RunResults } from './summary'

export type Uncertainties = Pick<RunResults, 'bestRange' | 'errors'>

const lacksErrors = ({ isComplete, study }: RunResults) =>
  isComplete && showsStandardError(study) && !hasStandardError(study)

export const lacksUncertainties = (results: RunResults) => lacksBestRange(results) || lacksErrors(results)

function findErrors({ study, axes, pick }: RunResults, series: SeriesCache): RunResults['errors'] {
  const point = pick?.point ?? 0
  const at = studyAt(study, axes, point)
  return {
    point,
    values: findStandardErrors(at, loadWorkload(series.load(at), at.split, at.readout.stateDelays), 0),
  }
}

export const findUncertainties = (results: RunResults, series: SeriesCache): Uncertainties => ({
  bestRange: findBestRange(results, series),
  errors: lacksErrors(results) ? findErrors(results, series) : undefined,
})

export const withUncertainties = (results: RunResults, series: SeriesCache): RunResults => ({
  ...results,
  ...findUncertainties(results, series),
})
