import type { Section } from '../base'
import type { Side } from '../devices/device-model'
import type { Series } from './series'

/** Takes one sample's inputs, and writes the responses to them. `sample` selects the noise. */
export type Stepper = (inputs: ArrayLike<number>, sample: number, out: Float64Array) => void

interface StartOptions {
  /** Starts a device at one end of its loop, not in its usual state. */
  saturated?: Side
  /** Draws noise that is independent of the usual. */
  hasOtherNoise?: boolean
}

/** A reservoir that can be given any inputs, one sample at a time. A recording cannot. */
export interface Steppable {
  /** Responses to one sample. */
  width: number
  start(options?: StartOptions): Stepper
}

/** For tasks that compute their own scores: a reservoir, and its readout. */
export interface Training {
  reservoir: Steppable
  series: Series
  train: Section
  test: Section
  /** Mask steps of one node for one sample. */
  steps: number
  inputDelays: number[]
  stateDelays: number[]
  /** The readout, trained on first use: one vector per target, with the bias last. */
  weights(): number[][]
  /** The readout's outputs, one array per target. NaN for an omitted sample. */
  predict(section: Section): Float64Array[]
  /** Of the responses to the section's samples that count, from the smallest up. */
  findSingularValues(section: Section): number[]
}

/** Consecutive samples of a series, each with a value for every variable. */
export interface Stretch {
  firstSample: number
  rows: number[][]
}

/** A closed-loop forecast from the start of the test section, in the units of its series. Once it has run away, it is NaN. */
export interface FreeRun {
  names: string[]
  forecast: Stretch
  truth: Stretch
  /** For a file: its last rows, and a forecast from there on. */
  beyond?: { known: Stretch; forecast: Stretch }
  /** The unit of `validTime`, and one sample in it. */
  time: { unit: string; step: number }
  validTime: number
  isRescaled: boolean
}

export interface Confusion {
  classes: string[]
  /** Test samples, by their true class and then by the predicted one. */
  counts: number[][]
}

/** Singular values as shares of the largest. A rank counts those above the threshold. */
export interface Spectra {
  kernel: number[]
  generalisation: number[]
  threshold: number
}
