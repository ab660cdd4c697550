/** What a study can score beside its device, with the name that each has in a legend. */
export const baselines = {
  linear: 'Linear device',
  'no-hysteresis': 'No hysteresis',
  persistence: 'Persistence',
  nvar: 'Polynomial (NVAR)',
  esn: 'Echo state network',
  history: 'Line through past inputs',
}
export type Baseline = keyof typeof baselines

/** Scores to hold the device's test scores against: a baseline's, or its own on the validation section. */
export const referenceNames = { ...baselines, validation: 'Validation' }
export type Reference = keyof typeof referenceNames

/** The ends of a score's plausible range, which the measure `range` adds. */
export const RANGE_ENDS = ['low', 'high'] as const
export type RangeEnd = (typeof RANGE_ENDS)[number]

/** What a score can be given beside its value: the ends of its range, or its standard error. */
export type Uncertainty = RangeEnd | 'se'

/** The id under which one of the task's metrics is repeated, such as `linear:nrmse:z` or `low:Csum`. */
export const referenceId = (reference: Reference | Uncertainty, metricId: string) =>
  `${reference}:${metricId}`
