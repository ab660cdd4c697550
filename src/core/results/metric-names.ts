/** What a study can score beside its device, with the name that each has in a legend. */
export const baselines = {
  linear: 'Linear device',
  persistence: 'Persistence',
  nvar: 'Polynomial (NVAR)',
  esn: 'Echo state network',
}
export type Baseline = keyof typeof baselines

/** A companion's metrics are the task's own, after its name and a colon. */
export const companions = { ...baselines, validation: 'Validation' }
export type Companion = keyof typeof companions

export const FIRST_THRESHOLD_STEP = 'firstThresholdStep'

/** What can be recorded of each mask beside its scores, and the metrics that each gives. */
export const measures = {
  [FIRST_THRESHOLD_STEP]: { label: 'First-threshold step', metrics: [FIRST_THRESHOLD_STEP] },
  effectiveRank: { label: 'Effective rank', metrics: ['effectiveRank'] },
  jumps: { label: 'Jumps', metrics: ['jumpLow', 'jumpHigh'] },
}
export type Measure = keyof typeof measures

export function companionMetric(companion: Companion, metric: string): string {
  return `${companion}:${metric}`
}

export function isCompanionMetric(metric: string): boolean {
  return Object.keys(companions).some((name) => metric.startsWith(`${name}:`))
}

export function isError(metric: string): boolean {
  return metric.startsWith('nrmse:')
}
