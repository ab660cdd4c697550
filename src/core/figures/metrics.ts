import type { Metric } from '../tasks/metric'

/** For the axis or colour bar that these metrics share. */
export function axisLabelOf(metrics: Metric[]): string {
  return metrics.length === 1 ? metrics[0].label : metrics[0].quantity.label
}

export function groupByQuantity(metrics: Metric[]): Metric[][] {
  const ids = new Set(metrics.map(({ quantity }) => quantity.id))
  return [...ids].map((id) => metrics.filter(({ quantity }) => quantity.id === id))
}
