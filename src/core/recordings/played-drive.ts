// What a recorded drive channel says of the amplitude and the offset that reached the device.
import { correlation, extentOf, mean, regressionLine, width } from '../base'
import { namesUnit, splitPrefix } from '../data/sheets/units'
import { conversionFactor } from '../data/unit-conversion'
import type { PlayedDrive } from '../devices/recorded-settings'
import { averageSteps, type Timing } from '../devices/timing'
import type { Channel } from './channel'
import type { Recording } from './recording'

/** A column that nobody named as the drive is taken for it only if it follows the drive this closely. */
export const FOLLOWS_DRIVE = 0.99
/** As a share of the amplitude, for the offset too. A generator and an oscilloscope are each accurate to about 1%. */
export const AMPLITUDE_TOLERANCE = 0.02

/** The later half of each step, in which a slow edge has settled. */
export const lateInSteps = (values: Float64Array, timing: Timing, steps: number) =>
  averageSteps(values, timing, steps, { settlingRows: Math.floor(timing.rowsPerStep / 2) })

/** What turns the column's numbers into the drive's unit. Nothing if the column is of another quantity. */
function unitFactor(own: string | null, wanted: string | undefined, slope: number): number | undefined {
  if (!own) return 1
  const factor = conversionFactor(own, wanted ?? splitPrefix(own).base)
  if (factor === undefined) return [own, wanted ?? ''].every(namesUnit) ? undefined : 1
  // A drive with no unit may be in the column's own.
  return wanted || Math.abs(Math.abs(slope * factor) - 1) < Math.abs(Math.abs(slope) - 1) ? factor : 1
}

/** Nothing unless the channel holds the drive itself, step by step. */
export function measurePlayedDrive(
  { use: { device, split }, table, steps }: Recording,
  { column, values, waveform, period, isResponse }: Channel,
  timing: Timing,
): PlayedDrive | undefined {
  if (isResponse || device.layout !== 'trace') return undefined
  // A recording may begin within the first buffer.
  const [wanted, seen] = [waveform, lateInSteps(values, timing, steps)].map((own) =>
    own.subarray(split.buffer * period),
  )
  if (device.drive === undefined && Math.abs(correlation(seen, wanted)) < FOLLOWS_DRIVE) return undefined
  const { slope, offset } = regressionLine(wanted, seen)
  const ofUnit = unitFactor(table.details[table.columns.indexOf(column)].unit, device.driveUnit, slope)
  if (ofUnit === undefined) return undefined
  const [factor, shift] = [slope, offset].map((value) => value * ofUnit * (device.driveScale ?? 1))
  const range = extentOf(wanted)
  const isAsExported =
    Math.abs(factor - 1) <= AMPLITUDE_TOLERANCE &&
    Math.abs((factor - 1) * mean(range) + shift) <= (AMPLITUDE_TOLERANCE * width(range)) / 2
  return { column, factor: +factor.toPrecision(6), shift: +shift.toPrecision(6) + 0, isAsExported }
}
