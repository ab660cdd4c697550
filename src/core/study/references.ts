/** What a study can score beside its device, with the name that each has in a legend. */
export const baselines = {
  linear: 'Linear device',
  'no-hysteresis': 'No hysteresis',
  persistence: 'Persistence',
  nvar: 'Polynomial (NVAR)',
  esn: 'Echo state network',
}
export type Baseline = keyof typeof baselines

/** Scores to hold the device's test scores against: a baseline's, or its own on the validation section. */
export const referenceNames = { ...baselines, validation: 'Validation' }
export type Reference = keyof typeof referenceNames

/** The id under which a reference repeats one of the task's metrics, such as `linear:nrmse:z`. */
export const referenceId = (reference: Reference, metricId: string) => `${reference}:${metricId}`
