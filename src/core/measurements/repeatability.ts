// How far two playings of the same steps differ, as those at the end of the probe do. No model enters into it.
import { counting, extentOf, highest, squaredDeviations, squaredDistance, width } from '../base'
import { slidingCorrelation } from '../base/fourier'
import type { MeasuredTrace } from './traces'

const FEWEST_STEPS = 200
/** The repeat is looked for with so many rows at most. A recorded drive has noise, so it need not be exact. */
const TEMPLATE_ROWS = 2048
const SAME_STRETCH = 0.99
/** Two readings are of one drive if that differs by under this share of its range. Rows on an edge do not. */
const SAME_DRIVE = 0.01

interface Repeatability {
  /** The root mean square difference between the playings, and the standard deviation of their responses. */
  difference: number
  spread: number
}

/** `steps` is that of `markSteps`. Nothing unless they hold one stretch twice. */
export function measureRepeatability(
  { drive, response }: MeasuredTrace,
  steps: Uint8Array,
): Repeatability | undefined {
  const [first, last] = [steps.indexOf(1), steps.lastIndexOf(1)]
  const length = last - first
  if (length < FEWEST_STEPS) return undefined
  // From well inside the first playing, by when the device has forgotten what came before it.
  const from = first + Math.floor(length / 8)
  const template = drive.subarray(from, from + Math.min(TEMPLATE_ROWS, Math.floor(length / 8)))
  const matches = slidingCorrelation(drive.subarray(from, last), template)
  const lags = counting(template.length, matches.length - 1).filter((lag) => matches[lag] > SAME_STRETCH)
  // A train of pulses repeats all the time, and may be meant to build up.
  if (!(lags[0] > length / 3)) return undefined
  const [lag, tolerance] = [highest(lags, (own) => matches[own]), SAME_DRIVE * width(extentOf(drive))]
  const rows = counting(from, last - lag).filter(
    (row) =>
      Math.abs(drive[row] - drive[row + lag]) < tolerance &&
      !Number.isNaN(response[row] + response[row + lag]),
  )
  const [earlier, later] = [0, lag].map((shift) => rows.map((row) => response[row + shift]))
  const [difference, spread] = [squaredDistance(earlier, later), squaredDeviations(earlier)].map((squares) =>
    Math.sqrt(squares / rows.length),
  )
  return spread > 0 ? { difference, spread } : undefined
}
