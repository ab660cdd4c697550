import { median } from '../base'
import type { ScoreTable } from '../engine/score-table'
import { referenceId } from '../study/references'
import { valuesAt } from '../study/sweep'
import { indexOfMetric, isBetter, type Metric } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'

/** Scores are medians over the masks, unless one mask was picked. */
export interface SearchPick {
  point: number
  values: number[]
  realisation?: number
  metric: Metric
  validation: number
  test: number
}

/** Picks by the validation scores alone. Of equals, the first wins. */
export function pickByValidation(table: ScoreTable): SearchPick | undefined {
  const { search, task } = table.study
  if (search.pick === 'nothing') return undefined
  const metric = table.metrics.find(({ id }) => id === search.metric) ?? scoringOf(task).headline
  const columns = [referenceId('validation', metric.id), metric.id].map((id) =>
    indexOfMetric(table.metrics, id),
  )
  let best: Omit<SearchPick, 'values' | 'metric'> | undefined
  const consider = (candidate: NonNullable<typeof best>) => {
    if (!best || isBetter(metric, candidate.validation, best.validation)) best = candidate
  }
  for (let point = 0; point < table.points; point++) {
    const [validation, test] = columns.map((column) => table.scores(point, column))
    if (search.pick === 'mask') {
      const realisations = table.finishedAt(point)
      validation.forEach((score, i) =>
        consider({ point, realisation: realisations[i], validation: score, test: test[i] }),
      )
    } else if (validation.length > 0) consider({ point, validation: median(validation), test: median(test) })
  }
  return best && { ...best, metric, values: valuesAt(table.axes, best.point) }
}
