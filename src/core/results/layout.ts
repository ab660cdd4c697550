import type { Study } from '../study/schema'
import { axesOf, cornersOf, type Axis } from '../study/sweep'
import { metricsOf } from '../tasks/registry'
import { companionMetric, measures, type Companion } from './metric-names'

/** The shape of a run's scores, with one row per training. */
export interface Layout {
  axes: Axis[]
  metrics: string[]
  columns: string[]
}

export function companionsOf({ baselines, search }: Study): Companion[] {
  return search.pick === 'nothing' ? baselines : [...baselines, 'validation']
}

/** The device's own metrics, then those of each baseline, then the measures, then those of the validation. */
export function allMetricsOf(study: Study): string[] {
  const own = metricsOf(study.task)
  const of = (companion: Companion) => own.map((metric) => companionMetric(companion, metric))
  const measured = study.measures.flatMap((measure) => measures[measure].metrics)
  return [
    ...own,
    ...study.baselines.flatMap(of),
    ...measured,
    ...(study.search.pick === 'nothing' ? [] : of('validation')),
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
