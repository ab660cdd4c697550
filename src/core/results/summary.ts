import type { Axis } from '../study/sweep'
import type { ScoreTable } from './score-table'
import { spreadOf, type Spread } from './statistics'

export interface Summary {
  axes: Axis[]
  metrics: string[]
  /** By point, the last axis changing fastest, then by metric. Null where nothing has finished. */
  points: (Spread | null)[][]
}

export function summarise(table: ScoreTable): Summary {
  const points = Array.from({ length: table.points }, (_, point) =>
    table.metrics.map((_, metric) => {
      const scores = table.scores(point, metric)
      return scores.length > 0 ? spreadOf(scores) : null
    }),
  )
  return { axes: table.axes, metrics: table.metrics, points }
}
