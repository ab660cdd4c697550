import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'

/** The parts of one training that can be exported, with their titles. */
export const maskTables = {
  mask: 'Mask',
  drive: 'Drive',
  states: 'State matrix',
  samples: 'Inputs, targets and predictions',
  weights: 'Weights',
  folds: 'Scores of each fold',
  forecast: 'Free-running forecast',
  confusion: 'Confusion matrix',
  spectra: 'Singular values',
}
export type MaskTable = keyof typeof maskTables

/** Some tables belong to certain studies. */
export function listMaskTables({ task, split }: Study): MaskTable[] {
  const { freeRun, confusion, spectra } = taskKindOf(task)
  const needs: Partial<Record<MaskTable, unknown>> = {
    folds: split.folds,
    forecast: freeRun,
    confusion,
    spectra,
  }
  return (Object.keys(maskTables) as MaskTable[]).filter((table) => !(table in needs) || needs[table])
}
