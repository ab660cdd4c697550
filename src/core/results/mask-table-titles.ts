import { type Task, taskKindOf } from '../tasks/registry'

/** The parts of one training that can be exported, with their titles. */
export const maskTables = {
  mask: 'Mask',
  drive: 'Drive',
  states: 'State matrix',
  samples: 'Inputs, targets and predictions',
  weights: 'Weights',
  forecast: 'Free-running forecast',
  confusion: 'Confusion matrix',
  spectra: 'Singular values',
}
export type MaskTable = keyof typeof maskTables

/** Some tables belong to certain tasks. */
export function listMaskTables(task: Task): MaskTable[] {
  const { freeRun, confusion, spectra } = taskKindOf(task)
  const needs: Partial<Record<MaskTable, unknown>> = { forecast: freeRun, confusion, spectra }
  return (Object.keys(maskTables) as MaskTable[]).filter((table) => !(table in needs) || needs[table])
}
