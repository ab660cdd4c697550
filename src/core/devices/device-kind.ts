import type { DataTable } from '../data/table'
import type { Problem } from '../input-error'
import type { Split } from '../tasks/series'

export type Branch = 1 | 2

export interface Switching {
  thresholdLow: number
  thresholdHigh: number
  thresholdNoise: number
  initialBranch: Branch
}

/** Branch 1 is I = a1·V + b1, and branch 2 is I = a2·V + b2. */
export interface Lines {
  a1: number
  b1: number
  a2: number
  b2: number
}

/** A device's major loop, in its own units. */
export interface Loop extends Switching {
  respond(branch: Branch, v: number): number
  /** The drives worth showing. */
  range: [number, number]
  names: { drive: string; response: string }
}

/** A device with its state. It answers the drives from `first` up to `end`, each with its shift of the thresholds. */
export type Element = (
  drives: Float64Array,
  shifts: Float64Array,
  out: Float64Array,
  first: number,
  end: number,
) => void

/** A device that can be simulated. */
export interface Model {
  loop: Loop
  start(branch: Branch): Element
  /** Maps a response to what the readout sees. By default they are the same. */
  normalise?: { centre: number; halfRange: number }
  /** Only for straight branches, which the structured engine can run. */
  lines?: Lines
  /** Sweep points whose drive can leave this range are not scored. */
  scoredRange?: [number, number]
}

/** What a device sees of its study. */
export interface DeviceUse<D> {
  device: D
  input: { maskLength: number }
  split: Split
}

/** A device that is not simulated, since its responses were measured. */
export interface Recording<D> {
  /** Responses to one sample. */
  width(use: DeviceUse<D>): number
  /** Row after row, for the whole series. Throws an InputError when the data cannot serve. */
  states(use: DeviceUse<D>, table?: DataTable): Float64Array
}

export interface DeviceKind<D> {
  label: string
  help: string
  /** Values by study path. `undefined` marks a setting that is fitted to the data. */
  defaults?: Record<string, unknown>
  /** Either this or `recording`. */
  model?(device: D): Model
  recording?: Recording<D>
  /** The rules between the device's settings, beyond the order of its thresholds. */
  check?(device: D): Problem[]
  /** Settings that the user left open, by study path. `reach` is the most that the inputs add up to. */
  fitToData?(
    use: DeviceUse<D>,
    isGiven: (path: string) => boolean,
    table: DataTable | undefined,
    reach: number,
  ): Record<string, unknown>
}
