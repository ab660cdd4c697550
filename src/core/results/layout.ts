import type { Study } from '../study/schema'
import { axesOf, cornersOf, type Axis } from '../study/sweep'
import { metricsOf } from '../tasks/registry'

/** The shape of a run's scores, with one row per training. */
export interface Layout {
  axes: Axis[]
  metrics: string[]
  columns: string[]
}

export function layoutOf(study: Study): Layout {
  const axes = axesOf(study)
  // A sweep over the highest order changes the metrics; the longest list holds all the others.
  const [metrics] = cornersOf(study)
    .map(({ task }) => metricsOf(task))
    .sort((a, b) => b.length - a.length)
  const columns = [...axes.map(({ parameter }) => parameter), 'point', 'realisation', ...metrics, 'svd']
  return { axes, metrics, columns }
}
