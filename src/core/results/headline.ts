// The score of a recording or of a cross-validation in numbers, beside its error and its baselines.
import { applicable, extentOf, formatNumber, formatScore, formatWithError, type Spread } from '../base'
import { recordedOf } from '../devices/registry'
import { CHOSEN_HISTORY, CHOSEN_RIDGE, RIDGES } from '../study/measures'
import { type Baseline, referenceId } from '../study/references'
import type { Study } from '../study/schema'
import { hasStandardError, nameOfReference } from '../study/score-columns'
import { indexOfMetric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { errorAt, type RunResults } from './summary'

/** Whether a run is read as one score, and not as a spread over masks. */
export const leadsWithScore = (study: Study) =>
  recordedOf(study.device) !== undefined || study.split.folds !== undefined || hasStandardError(study)

/** So many targets are each given their numbers. */
const MOST_TARGETS = 4

export function describeHeadline(results: RunResults): string[] {
  const { study, masks, pick, metrics, spreadAt } = results
  const point = pick?.point ?? masks?.point
  if (point === undefined || !leadsWithScore(study)) return []
  const at = (id: string): Spread | null => spreadAt(point, indexOfMetric(metrics, id))
  const history = at(CHOSEN_HISTORY.id)?.median
  const nameOf = (name: Baseline) =>
    name === 'history' && history
      ? `Line through the last ${history === 1 ? 'input' : `${history} inputs`}`
      : nameOfReference(name, study)
  const { headline, metrics: own } = scoringOf(study.task)
  const shown = headline.isMoreBetter ? [headline] : own.slice(0, MOST_TARGETS)
  const scores = shown.flatMap(({ id, label }) => {
    const [spread, error] = [at(id), errorAt(results, point, id)]
    if (!spread) return []
    // All masks are scored on the same samples, so their spread leaves that luck out.
    const ofSamples = !error && at(referenceId('se', id))?.median
    const score = error
      ? formatWithError(spread.median, error)
      : `${formatScore(spread)}${spread.n > 1 ? ' (median and its deviation over the masks)' : ''}`
    const levels = [
      ...own
        .filter(({ role }) => role === 'level')
        .map((level) => ({ name: level.label, level: at(level.id) })),
      ...study.baselines.map((name) => ({ name: nameOf(name), level: at(referenceId(name, id)) })),
    ].flatMap(({ name, level }) => (level ? ` ${name}: ${formatNumber(level.median, 3)}.` : []))
    return `${label}: ${score}${ofSamples ? `, with a standard error of ${formatNumber(ofSamples, 2)} from the test samples` : ''}.${levels.join('')}`
  })
  const ridge = at(CHOSEN_RIDGE.id)?.median
  const how = applicable([
    study.split.folds && `The scores are of the pooled predictions of ${study.split.folds} folds.`,
    ridge &&
      `The ridge that was chosen on validation data is ${study.split.folds ? 'typically ' : ''}${formatNumber(ridge)}${extentOf(RIDGES).includes(ridge) ? ', at the edge of those that were tried' : ''}.`,
  ])
  return scores.length > 0 ? applicable([...scores, how.join(' ')]) : []
}
