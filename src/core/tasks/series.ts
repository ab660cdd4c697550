import { extentOf, formatCount, integerSetting, lengthOf, type Section, type Split, within } from '../base'
import type { DataTable } from '../data/table'
import type { FileOrigin } from './file-origin'

/** Inputs and targets, one array per variable, all of the same length. */
export interface Series {
  inputs: Float64Array[]
  targets: Float64Array[]
  /** In a forecast, the targets' variables at the time of the input. */
  present?: Float64Array[]
  /** 1 for each sample that drives the reservoir, but is neither trained on nor scored. */
  omitted?: Uint8Array
  /** If it is made of separate ones. Folds are dealt in this order. */
  recordings?: Section[]
  /** Whether a simulated reservoir starts anew with each of those. */
  isReset?: boolean
  /** Whether its values are in other units than those of their equations or their file. */
  isRescaled?: boolean
  /** For a forecast of a file. */
  origin?: FileOrigin
  /** For a forecast past a file's end: all its rows as the inputs have them. */
  whole?: Float64Array[]
  /** The file of a device whose responses to this series were measured. */
  recording?: DataTable
}

/** The value from `delay` samples ago, and 0 before the start. */
export function delayed(values: Float64Array, delay: number): Float64Array {
  return values.map((_, k) => (k < delay ? 0 : values[k - delay]))
}

/** Maps the extent of `reference` onto [0, top]. */
export function rescaled(values: Float64Array, reference: Float64Array, top = 1): Float64Array {
  const [min, max] = extentOf(reference)
  return values.map((value) => ((value - min) / (max - min)) * top)
}

/** Inputs at sample k, and targets at k + horizon. */
export function forecastOf(variables: Series, horizon: number, split: Split): Series {
  const count = lengthOf(split)
  return {
    inputs: variables.inputs.map((values) => within(values, { first: 0, count })),
    targets: variables.targets.map((values) => within(values, { first: horizon, count })),
    present: variables.targets.map((values) => within(values, { first: 0, count })),
  }
}

const TRANSIENT_SAMPLES = 1000

/** Forecasts every variable of a trajectory, after dropping its transient and rescaling to [0, 1). */
export function chaoticForecast(
  trajectory: (samples: number) => Float64Array[],
  horizon: number,
  split: Split,
) {
  const variables = trajectory(TRANSIENT_SAMPLES + lengthOf(split) + horizon)
    .map((values) => values.subarray(TRANSIENT_SAMPLES))
    .map((values) => rescaled(values, values, 1 - Number.EPSILON / 2))
  return { ...forecastOf({ inputs: variables, targets: variables }, horizon, split), isRescaled: true }
}

export const CHAOTIC_SCALING = `After a transient of ${formatCount(TRANSIENT_SAMPLES)} samples, each variable was rescaled to $[0, 1)$ over the whole series.`

export function horizonSetting(initial: number) {
  const help = 'How many samples ahead the target lies.'
  return integerSetting(initial, { label: 'Horizon', help, min: 0, max: 100_000 })
}
