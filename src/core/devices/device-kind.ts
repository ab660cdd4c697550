import type { Drive } from '../engine/drive'
import type { Problem } from '../input-error'

/** Writes the responses to `count` samples from `first` into kernel memory, rows `stride` values apart. */
export type Responder = (first: number, count: number, out: number, stride: number) => void

export interface Switching {
  thresholdLow: number
  thresholdHigh: number
  thresholdNoise: number
  initialBranch: 1 | 2
}

/** Branch 1 is I = a1·V + b1, and branch 2 is I = a2·V + b2. */
export interface Lines {
  a1: number
  b1: number
  a2: number
  b2: number
}

/** A device as it is drawn, in its own units. */
export interface Loop extends Switching {
  respond(branch: 1 | 2, v: number): number
  /** The drives worth showing. */
  range: [number, number]
  names: { drive: string; response: string }
}

export interface DeviceKind<D> {
  /** The rules between the device's settings. */
  check(device: D): Problem[]
  loop(device: D): Loop
  /** The device that answers V as this one answers V + `offset`. */
  shifted(device: D, offset: number): D
  /** Prepares to answer for any samples from `first` up to `end`. */
  responder(device: D, drive: Drive, first: number, end: number): Responder
  /** Only for a device with straight branches, which the structured engine can run. */
  linear?(device: D): Lines & Switching
}
