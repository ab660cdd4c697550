import type { Study } from '../study/schema'
import { axesOf, cornersOf, type Axis } from '../study/sweep'
import { metricsOf } from '../tasks/registry'
import { baselineMetric } from './metric-names'

/** The shape of a run's scores, with one row per training. */
export interface Layout {
  axes: Axis[]
  metrics: string[]
  columns: string[]
}

/** The device's own metrics, then those of each baseline, then the measures. */
export function allMetricsOf({ task, baselines, measures }: Study): string[] {
  const own = metricsOf(task)
  return [
    ...own,
    ...baselines.flatMap((baseline) => own.map((metric) => baselineMetric(baseline, metric))),
    ...measures,
  ]
}

export function layoutOf(study: Study): Layout {
  const axes = axesOf(study)
  // A sweep over the highest order changes the metrics; the longest list holds all the others.
  const [metrics] = cornersOf(study)
    .map(allMetricsOf)
    .sort((a, b) => b.length - a.length)
  const columns = [...axes.map(({ parameter }) => parameter), 'point', 'realisation', ...metrics, 'svd']
  return { axes, metrics, columns }
}
