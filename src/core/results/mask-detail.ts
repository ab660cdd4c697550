/** One training in full. Series cover the test section, with one array per variable. */
export interface MaskDetail {
  realisation: number
  firstSample: number
  inputs: Float64Array[]
  targetNames: string[]
  targets: Float64Array[]
  predictions: Float64Array[]
  /** Per target: a weight for each response, then the bias. */
  weights: number[][]
  /** In the order of the task's metrics. */
  scores: number[]
  freeRun?: FreeRun
}

/** A closed-loop forecast from the start of the test section: one state per sample. Times are Lyapunov times. */
export interface FreeRun {
  forecast: number[][]
  truth: number[][]
  timeStep: number
  validTime: number
}

/** A few samples, one value per mask step. */
export interface Trace {
  maskLength: number
  drive: number[]
  response: number[]
  branches: (1 | 2)[]
}

/** The parts of one training that can be exported, with their titles. */
export const maskTables = {
  mask: 'Mask',
  drive: 'Drive',
  states: 'State matrix',
  samples: 'Inputs, targets and predictions',
  weights: 'Weights',
}
export type MaskTable = keyof typeof maskTables
