// Refuses readings that no model can be fitted to.
import { extentOf, refuse, width } from '../base'
import { markSteps } from './steps'
import { findTracedSweeps, goesOneWay } from './sweeps'
import { joinReadings, type MeasuredTrace } from './traces'

/** A sweep up and one down, each of a few steps. */
const FEWEST_READINGS = 12
/** The squares of a smaller range lose their digits. */
const LEAST_RANGE = 1e-150

export const RESPONSE_DOES_NOT_VARY =
  'The response does not vary. Choose the column that holds the measured signal.'

export function requireUsable(traces: MeasuredTrace[]): void {
  const { drive, response } = joinReadings(traces)
  const tooFew = `A fit needs at least ${FEWEST_READINGS} points, and there are ${drive.length}. Measure with smaller steps.`
  if (drive.length < FEWEST_READINGS) refuse('device.drive', tooFew)
  const gap = drive.findIndex((v, i) => !Number.isFinite(v) || !Number.isFinite(response[i]))
  if (gap >= 0) refuse('device.drive', `Point ${gap + 1} is not a finite number. Remove it, or interpolate.`)
  if (width(extentOf(drive)) === 0)
    refuse('device.drive', 'The drive is constant. Choose the column that was swept or stepped as the drive.')
  if (width(extentOf(response)) < LEAST_RANGE) refuse('device.response', RESPONSE_DOES_NOT_VARY)
  const sweeps = findTracedSweeps(drive)
  if (goesOneWay(sweeps) && !markSteps(drive).includes(1))
    refuse(
      'device.drive',
      `The drive is only swept ${sweeps[0].direction === 1 ? 'up' : 'down'}, so there is no loop. Include the return sweep, or choose another column as the drive.`,
    )
}
