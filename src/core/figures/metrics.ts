const NRMSE = 'nrmse:'

/** Short, for a legend or a bar. */
export function metricName(metric: string): string {
  if (metric.startsWith(NRMSE)) return metric.slice(NRMSE.length)
  return metric === 'Csum' ? 'Sum' : metric
}

/** For the axis or colour bar on which these metrics are measured. */
export function quantityName(metrics: string[]): string {
  const [first] = metrics
  if (first.startsWith(NRMSE)) return metrics.length > 1 ? 'NRMSE' : `NRMSE of ${metricName(first)}`
  if (metrics.length > 1) return 'Capacity'
  return first === 'Csum' ? 'Summed capacity' : `Capacity ${first}`
}
