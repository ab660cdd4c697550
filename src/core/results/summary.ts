import { measureSpread, type Spread } from '../base'
import type { ScoreTable } from '../engine/score-table'
import type { Study } from '../study/schema'
import type { RunMetric } from '../study/score-columns'
import type { Axis } from '../study/sweep'
import { pickByValidation, type SearchPick } from './search'

export interface Summary {
  axes: Axis[]
  metrics: RunMetric[]
  /** By point, the last axis changing fastest, then by metric. Null where nothing has finished. */
  points: (Spread | null)[][]
}

export function summarise(table: ScoreTable): Summary {
  const points = Array.from({ length: table.points }, (_, point) =>
    table.metrics.map((_, metric) => {
      const scores = table.scores(point, metric)
      return scores.length > 0 ? measureSpread(scores) : null
    }),
  )
  return { axes: table.axes, metrics: table.metrics, points }
}

/** Every finished mask of one point. */
export interface MaskScores {
  point: number
  realisations: number[]
  /** By metric id, in the order of `realisations`. A metric that the point lacks is absent. */
  scores: Partial<Record<string, number[]>>
}

export function gatherMaskScores(table: ScoreTable, point: number): MaskScores {
  const entries = table.metrics.map((metric, m) => [metric.id, table.scores(point, m)] as const)
  return {
    point,
    realisations: table.finishedAt(point),
    scores: Object.fromEntries(entries.filter(([, scores]) => scores.length > 0)),
  }
}

/** All that a figure needs. `masks` is there when the run has a single point. */
export interface RunResults extends Summary {
  study: Study
  isComplete: boolean
  masks?: MaskScores
  pick?: SearchPick
}

export function gatherResults(table: ScoreTable): RunResults {
  const masks = table.points === 1 ? gatherMaskScores(table, 0) : undefined
  return {
    ...summarise(table),
    study: table.study,
    isComplete: table.done === table.total,
    masks,
    pick: pickByValidation(table),
  }
}
