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

/** For tasks that choose each input as they go, such as a closed-loop forecast: a reservoir to step, and its readout. */
export interface Training {
  reservoir: Steppable
  series: Series
  test: Section
  /** Mask steps of one node for one sample. */
  steps: number
  inputDelays: number[]
  stateDelays: number[]
  /** The readout, trained on first use: one vector per target, with the bias last. */
  weights(): number[][]
}

/** A closed-loop forecast from the start of the test section: one state per sample. Times are Lyapunov times. */
export interface FreeRun {
  forecast: number[][]
  truth: number[][]
  timeStep: number
  validTime: number
}
