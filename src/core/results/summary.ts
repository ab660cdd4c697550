import { measureSpread, type Range, type Spread } from '../base'
import type { ScoreTable } from '../engine/score-table'
import { RANGE_ENDS, referenceId } from '../study/references'
import type { Study } from '../study/schema'
import type { RunMetric } from '../study/score-columns'
import { type Axis, pointCount, valuesAt } from '../study/sweep'
import { indexOfMetric } from '../tasks/metric'
import { pickByValidation, type SearchPick } from './search'

export interface Summary {
  axes: Axis[]
  metrics: RunMetric[]
  /** Points are numbered with the last axis changing fastest. Null where nothing has finished. */
  spreadAt(point: number, metric: number): Spread | null
  /** The standard errors of the task's metrics at one point, for a run that did not record them. */
  errors?: { point: number; values: number[] }
}

/** A figure asks for the same spreads at each change of its settings. A large map has too many to keep them all. */
const KEPT_SPREADS = 40_000

export function summarise(table: ScoreTable): Summary {
  const known = new Map<number, Spread | null>()
  function spreadAt(point: number, metric: number): Spread | null {
    if (metric < 0) return null
    const key = point * table.metrics.length + metric
    if (known.has(key)) return known.get(key)!
    const scores = table.scores(point, metric)
    const spread = scores.length > 0 ? measureSpread(scores) : null
    if (known.size < KEPT_SPREADS) known.set(key, spread)
    return spread
  }
  return { axes: table.axes, metrics: table.metrics, spreadAt }
}

/** One metric at every point. */
export function spreadsOf({ axes, metrics, spreadAt }: Summary, metricId: string): (Spread | null)[] {
  const metric = indexOfMetric(metrics, metricId)
  return Array.from({ length: pointCount(axes) }, (_, point) => spreadAt(point, metric))
}

/** The medians of the ends of a metric's plausible range, if the run has them. */
export function rangeAt({ metrics, spreadAt }: Summary, point: number, metricId: string): Range | undefined {
  const [low, high] = RANGE_ENDS.map((end) =>
    spreadAt(point, indexOfMetric(metrics, referenceId(end, metricId))),
  )
  return low && high ? [low.median, high.median] : undefined
}

/** The standard error of a score that is of one mask, and so has no spread to show. */
export function errorAt(
  { metrics, spreadAt, errors }: Summary,
  point: number,
  metricId: string,
): number | undefined {
  if (errors?.point === point) return errors.values[indexOfMetric(metrics, metricId)]
  const error = spreadAt(point, indexOfMetric(metrics, referenceId('se', metricId)))
  return error?.n === 1 ? error.median : undefined
}

/** By point, then by metric. */
export function listSpreads({ axes, metrics, spreadAt }: Summary): (Spread | null)[][] {
  return Array.from({ length: pointCount(axes) }, (_, point) =>
    metrics.map((_, metric) => spreadAt(point, metric)),
  )
}

/** Each point and metric that has a score, with the point's value on each axis. */
export function* finishedSpreads({ axes, metrics, spreadAt }: Summary) {
  for (let point = 0; point < pointCount(axes); point++) {
    const values = valuesAt(axes, point)
    for (let metric = 0; metric < metrics.length; metric++) {
      const spread = spreadAt(point, metric)
      if (spread) yield { values, metric: metrics[metric].id, spread }
    }
  }
}

/** As the library and `--json` give them. */
export function* summaryRows(summary: Summary) {
  for (const { values, metric, spread } of finishedSpreads(summary)) {
    const settings = Object.fromEntries(summary.axes.map(({ parameter }, axis) => [parameter, values[axis]]))
    yield { settings, metric, ...spread }
  }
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
  /** The plausible range at the best drive, for a run that did not record it at every point. */
  bestRange?: Range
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
