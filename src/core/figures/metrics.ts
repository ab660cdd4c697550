import { baselineOf, baselines, FIRST_THRESHOLD_STEP } from '../results/metric-names'
import { subscript } from './numbers'

const NRMSE = 'nrmse:'

/** Metrics of one quantity can share an axis. */
export function quantityOf(metric: string): string {
  if (metric.startsWith(NRMSE)) return 'nrmse'
  return /^C\d+$/.test(metric) ? 'capacity' : metric
}

/** Short, for a legend or a bar. */
export function metricName(metric: string): string {
  if (metric.startsWith(NRMSE)) return metric.slice(NRMSE.length)
  if (quantityOf(metric) === 'capacity') return `C${subscript(Number(metric.slice(1)))}`
  return metric === 'Csum' ? 'Sum' : quantityName([metric])
}

/** For the axis or colour bar on which these metrics are measured. */
export function quantityName(metrics: string[]): string {
  const [first] = metrics
  const compared = baselineOf(first)
  if (compared) return `${quantityName([compared.metric])} (${baselines[compared.baseline].toLowerCase()})`
  if (first === FIRST_THRESHOLD_STEP) return 'Median first-threshold step'
  if (first === 'Csum') return 'Summed capacity'
  if (first.startsWith(NRMSE)) return metrics.length > 1 ? 'NRMSE' : `NRMSE of ${metricName(first)}`
  return metrics.length > 1 ? 'Capacity' : `Capacity ${metricName(first)}`
}

export function isError(metric: string): boolean {
  return quantityOf(metric) === 'nrmse'
}

export function byQuantity(metrics: string[]): string[][] {
  const quantities = [...new Set(metrics.map(quantityOf))]
  return quantities.map((quantity) => metrics.filter((metric) => quantityOf(metric) === quantity))
}
