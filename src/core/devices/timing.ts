// Where the steps of a drive lie among the rows of a recording. Row r lasts from r to r + 1, counted from 0.
import { formatNumber } from '../base'

export interface Timing {
  /** Rows before the drive's first step. */
  start: number
  rowsPerStep: number
  /** Rows by which a wandering clock departs from that, at even intervals from the first step to the end. */
  drift?: number[]
}

/** The row at which a step begins, in a drive of so many steps. */
export function rowOfStep({ start, rowsPerStep, drift }: Timing, step: number, steps: number): number {
  const row = start + step * rowsPerStep
  if (!drift) return row
  const place = Math.min(1, Math.max(0, step / steps)) * (drift.length - 1)
  const left = Math.min(drift.length - 2, Math.floor(place))
  return row + drift[left] + (place - left) * (drift[left + 1] - drift[left])
}

/** The first row whose middle lies at or after this place. */
export const rowFrom = (place: number) => Math.ceil(place - 0.5)

/** How many rows a recording needs to reach the middle of the drive's last step. */
export const rowsNeeded = (timing: Timing, steps: number) =>
  Math.floor(rowOfStep(timing, steps - 0.5, steps)) + 1

/** A wandering clock is followed only to within this many rows. */
const DRIFT_MARGIN = 0.5

/**
 * The mean of the rows that lie wholly within each step, less its first `settlingRows`. A row across an edge would mix
 * two steps, which a readout takes for memory. A step with no whole row gets the one in its middle, or its last if
 * it has to settle. `first` and `end` choose other steps than the drive's own.
 */
export function averageSteps(
  values: Float64Array,
  timing: Timing,
  steps: number,
  { settlingRows = 0, first = 0, end = steps } = {},
): Float64Array {
  const margin = timing.drift ? DRIFT_MARGIN : 0
  const means = new Float64Array(end - first)
  for (let step = first; step < end; step++) {
    const from = rowOfStep(timing, step, steps) + margin
    const to = rowOfStep(timing, step + 1, steps) - margin
    const firstRow = Math.max(0, Math.ceil(from) + settlingRows)
    const endRow = Math.min(values.length, Math.floor(to))
    let sum = 0
    for (let row = firstRow; row < endRow; row++) sum += values[row]
    const lone = settlingRows > 0 ? rowFrom(to) - 1 : Math.floor((from + to) / 2)
    means[step - first] =
      firstRow < endRow ? sum / (endRow - firstRow) : values[Math.min(values.length - 1, Math.max(0, lone))]
  }
  return means
}

export const rowsInWords = (count: number, digits = 7) =>
  `${formatNumber(count, digits)} ${Math.abs(count) === 1 ? 'row' : 'rows'}`
