import { parseStudy } from '../../src/core/study/parse'
import { listMetrics } from '../../src/core/study/score-columns'
import { pointCount, valuesAt } from '../../src/core/study/sweep'
import { errorScoring } from '../../src/core/tasks/scoring'

export const axis = (label, values, scale = 'linear') => ({ parameter: label, label, scale, values })
export const six = [1, 2, 3, 4, 5, 6]

const capacity = parseStudy({ task: { kind: 'capacity' }, measures: ['firstThresholdStep'] })

/** One of the capacity study's metrics, or else the NRMSE of the target that follows "nrmse:". */
export const metricNamed = (id) =>
  listMetrics(capacity).find((metric) => metric.id === id) ??
  errorScoring([id.slice('nrmse:'.length)]).headline

/** Each median spells out where it belongs: a digit for each axis's value, then one for the metric. */
export function resultsWith(axes, ids = ['C1', 'C2', 'Csum']) {
  const metrics = ids.map(metricNamed)
  const points = Array.from({ length: pointCount(axes) }, (_, point) =>
    metrics.map((_, metric) => {
      const median = Number([...valuesAt(axes, point), metric].join(''))
      return { median, mad: 0.5, q25: median - 1, q75: median + 2, n: 3 }
    }),
  )
  const spreadAt = (point, metric) => points[point][metric] ?? null
  return {
    axes,
    metrics,
    points,
    spreadAt,
    study: parseStudy({ task: { kind: 'capacity' } }),
    isComplete: true,
  }
}
