import { parseStudy } from '../../src/core/study/resolve'
import { pointCount, valuesAt } from '../../src/core/study/sweep'

export const axis = (label, values, scale = 'linear') => ({ parameter: label, label, scale, values })
export const six = [1, 2, 3, 4, 5, 6]

/** Each median spells out where it belongs: a digit for each axis's value, then one for the metric. */
export function resultsWith(axes, metrics = ['C1', 'C2', 'Csum']) {
  const points = Array.from({ length: pointCount(axes) }, (_, point) =>
    metrics.map((_, metric) => {
      const median = Number([...valuesAt(axes, point), metric].join(''))
      return { median, mad: 0.5, q25: median - 1, q75: median + 2, n: 3 }
    }),
  )
  return { axes, metrics, points, study: parseStudy({ task: { kind: 'capacity' } }), isComplete: true }
}
