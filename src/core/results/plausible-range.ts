// The uncertainty of a score that a fitted model predicts, as opposed to its spread over masks.
import { applicable, type Range, rangeInWords } from '../base'
import { buildModel } from '../devices/registry'
import { computeScores } from '../engine/evaluator'
import type { SeriesCache } from '../engine/series-cache'
import { adviseMeasurement } from '../fitting/sentences/findings'
import { parseStudy } from '../study/parse'
import { hasRange } from '../study/score-columns'
import type { Study } from '../study/schema'
import type { Metric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { findBestDrive } from './best-drive'
import { rangeAt, type RunResults, summarise } from './summary'

/** Whether the device's fit has other fits to hold it against. */
export const hasRivals = ({ device }: Study) => (buildModel(device)?.measurement?.rivals.length ?? 0) > 0

export const NO_RANGE =
  'These scores have no plausible range, since the device has no other fits to hold its own against. Fit it to measurements again, with a named model such as "auto".'

/** A search for the best drive needs a range only there, so it is found once the run has finished. */
export const lacksBestRange = (results: RunResults) =>
  results.isComplete &&
  !hasRange(results.study) &&
  hasRivals(results.study) &&
  findBestDrive(results) !== undefined

/** For {@link RunResults.bestRange}. It takes several trainings for each mask. */
export function findBestRange(results: RunResults, series: SeriesCache): Range | undefined {
  if (!lacksBestRange(results)) return undefined
  const { study, metric } = findBestDrive(results)!
  const ranged = parseStudy({ ...study, baselines: [], measures: ['range'], search: {} })
  return rangeAt(summarise(computeScores(ranged, series)), 0, metric.id)
}

export interface HeadlineRange {
  point: number
  metric: Metric
  range: Range
}

/** Of the score that sums the run up: that of its best drive, its pick or its only point. */
export function findHeadlineRange(results: RunResults): HeadlineRange | undefined {
  const lone = results.masks && { point: 0, metric: scoringOf(results.study.task).headline }
  const { point, metric } = findBestDrive(results) ?? results.pick ?? lone ?? {}
  const range = metric && (results.bestRange ?? rangeAt(results, point!, metric.id))
  return range && { point: point!, metric, range }
}

/** A range says little if its ends differ by this factor, and for a capacity, which may be near 0, by this much too. */
const TOO_WIDE = { factor: 1.5, capacity: 0.1 }

export const isTooWide = ({ isMoreBetter }: Metric, [low, high]: Range) =>
  high > TOO_WIDE.factor * low && (!isMoreBetter || high - low > TOO_WIDE.capacity)

/** `subject` names the scores. */
export const warnOfWideRange = ({ device }: Study, subject: string) =>
  `The measurements do not settle ${subject}: the plausible range is too wide to be of use. ${adviseMeasurement(buildModel(device)?.measurement?.evidence)}`

/** What goes before a run's other findings, and what goes after its score. */
export function describeRange(results: RunResults): Record<'lead' | 'detail', string[]> {
  const [{ study }, found] = [results, findHeadlineRange(results)]
  if (!found) {
    const advice =
      'These scores are predictions of a fitted model, and their spread is only that over masks. For their uncertainty, add the measure "Plausible range" (range).'
    const isDue = hasRivals(study) && !hasRange(study) && !findBestDrive(results)
    return { lead: [], detail: applicable([isDue && advice]) }
  }
  const { metric, range } = found
  return {
    lead: applicable([isTooWide(metric, range) && warnOfWideRange(study, 'this score')]),
    detail: [
      `Over the models that the measurements allow, the score (${metric.label}) ranges from ${rangeInWords(range)}. That is its uncertainty. A ± is only its spread over masks.`,
    ],
  }
}
