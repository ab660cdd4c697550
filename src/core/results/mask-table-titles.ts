import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'

/** The parts of one training that can be exported, with their titles. */
export const maskTables = {
  mask: 'Mask',
  drive: 'Drive',
  states: 'State matrix',
  predictions: "Predictions, in the file's units",
  samples: 'Samples, as scaled for the readout',
  weights: 'Weights',
  folds: 'Scores of each fold',
  forecast: 'Free-running forecast',
  confusion: 'Confusion matrix',
  spectra: 'Singular values',
}
export type MaskTable = keyof typeof maskTables

/** Some tables belong to certain studies. */
export function listMaskTables({ task, split }: Study): MaskTable[] {
  const { freeRun, confusion, spectra, forecastsFile } = taskKindOf(task)
  const needs: Partial<Record<MaskTable, unknown>> = {
    predictions: forecastsFile,
    folds: split.folds,
    forecast: freeRun,
    confusion,
    spectra,
  }
  return (Object.keys(maskTables) as MaskTable[]).filter((table) => !(table in needs) || needs[table])
}
