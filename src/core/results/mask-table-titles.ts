/** The parts of one training that can be exported, with their titles. */
export const maskTables = {
  mask: 'Mask',
  drive: 'Drive',
  states: 'State matrix',
  samples: 'Inputs, targets and predictions',
  weights: 'Weights',
}
export type MaskTable = keyof typeof maskTables
