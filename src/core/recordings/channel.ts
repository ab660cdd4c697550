import { centred, runningSums } from '../base'

/** A column of a recording, with the waveform that it should follow. */
export interface Channel {
  column: string
  values: Float64Array
  /** For uneven times: the readings as they were taken, and where each lies among the even rows of `values`. */
  readings?: Record<'values' | 'places', Float64Array>
  /** One value for each step of the drive. */
  waveform: Float64Array
  /** Steps in one sample. The mask repeats with this period. */
  period: number
  isResponse: boolean
  /** Left out at the start of each step, once the timing is known. */
  settlingRows: number
}

/** Enough steps for a correlation to mean something, and too few for a clock to drift across. */
export const BLOCK_STEPS = 256

/** A recording that stops short by a twentieth of the drive and a few samples is still found, to be refused for that. */
const SPARE = { parts: 20, samples: 4 }

/** The most rows that can come before the drive. */
export function latestStart({ values, waveform, period }: Channel, rowsPerStep: number): number {
  const spareSteps = waveform.length / SPARE.parts + SPARE.samples * period
  return Math.max(0, values.length - rowsPerStep * waveform.length) + rowsPerStep * spareSteps
}

/** Gives a function for the mean of the values from any place, between rows too, over `length` rows. */
export function windowMeans(values: Float64Array): (from: number, length: number) => number {
  const sums = runningSums(centred(values))
  const sumTo = (place: number) => {
    const bounded = Math.min(values.length, Math.max(0, place))
    const row = Math.min(values.length - 1, Math.floor(bounded))
    return sums[row] + (bounded - row) * (sums[row + 1] - sums[row])
  }
  return (from, length) => (sumTo(from + length) - sumTo(from)) / length
}
