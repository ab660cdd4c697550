/** What a study can score beside its device, with the name that each has in a legend. */
export const baselines = { linear: 'Linear device', persistence: 'Persistence' }
export type Baseline = keyof typeof baselines
export const baselineNames = Object.keys(baselines) as [Baseline, ...Baseline[]]

export const FIRST_THRESHOLD_STEP = 'firstThresholdStep'

export function baselineMetric(baseline: Baseline, metric: string): string {
  return `${baseline}:${metric}`
}

export function baselineOf(metric: string): { baseline: Baseline; metric: string } | undefined {
  const baseline = baselineNames.find((name) => metric.startsWith(`${name}:`))
  return baseline && { baseline, metric: metric.slice(baseline.length + 1) }
}
