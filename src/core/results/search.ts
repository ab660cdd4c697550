import { valuesAt } from '../study/sweep'
import { headlineOf } from '../tasks/registry'
import { companionMetric, isError } from './metric-names'
import type { ScoreTable } from './score-table'
import { spreadOf } from './statistics'

/** Scores are medians over the masks, unless one mask was picked. */
export interface SearchPick {
  point: number
  values: number[]
  realisation?: number
  metric: string
  validation: number
  test: number
}

/** Picks by the validation scores alone. Of equals, the first wins. */
export function searchPickOf(table: ScoreTable): SearchPick | undefined {
  const { search, task } = table.study
  if (search.pick === 'nothing') return undefined
  const metric = search.metric ?? headlineOf(task)
  const columns = [companionMetric('validation', metric), metric].map((name) => table.metrics.indexOf(name))
  const sign = isError(metric) ? -1 : 1
  let best: Omit<SearchPick, 'values' | 'metric'> | undefined
  const consider = (candidate: NonNullable<typeof best>) => {
    if (!best || sign * candidate.validation > sign * best.validation) best = candidate
  }
  for (let point = 0; point < table.points; point++) {
    const [validation, test] = columns.map((column) => table.scores(point, column))
    if (search.pick === 'mask') {
      const realisations = table.finishedAt(point)
      validation.forEach((score, i) =>
        consider({ point, realisation: realisations[i], validation: score, test: test[i] }),
      )
    } else if (validation.length > 0)
      consider({ point, validation: spreadOf(validation).median, test: spreadOf(test).median })
  }
  return best && { ...best, metric, values: valuesAt(table.axes, best.point) }
}
