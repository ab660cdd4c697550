// Refuses readings that no model can be fitted to.
import { extentOf, measureSpread, refuse, width } from '../base'
import { markSteps } from './steps'
import { type Direction, findTracedSweeps, goesOneWay, splitAtTurns } from './sweeps'
import { joinReadings, type MeasuredTrace } from './traces'

/** A sweep up and one down, each of a few steps. */
export const FEWEST_READINGS = 12
/** The squares of a smaller range lose their digits. */
const LEAST_RANGE = 1e-150

export const RESPONSE_DOES_NOT_VARY =
  'The response does not vary. Choose the column that holds the measured signal.'

/** A drive goes both ways if each spans this share of its interquartile range. The wiggles on a trend do not. */
const BOTH_WAYS = 0.5

/** Of a lone sweep, a sawtooth or a series with a trend. */
function findOnlyDirection(drive: Float64Array): Direction | undefined {
  const sweeps = findTracedSweeps(drive)
  if (goesOneWay(sweeps) && !markSteps({ drive }).includes(1)) return sweeps[0].direction
  const { q25, q75 } = measureSpread(drive)
  const runs = splitAtTurns(drive, BOTH_WAYS * (q75 - q25))
  return goesOneWay(runs) ? runs[0].direction : undefined
}

export function requireUsable(traces: MeasuredTrace[]): void {
  const { drive, response } = joinReadings(traces)
  const tooFew = `A fit needs at least ${FEWEST_READINGS} points, and there are ${drive.length}. Measure with smaller steps.`
  if (drive.length < FEWEST_READINGS) refuse('device.drive', tooFew)
  const gap = drive.findIndex((v, i) => !Number.isFinite(v) || !Number.isFinite(response[i]))
  if (gap >= 0) refuse('device.drive', `Point ${gap + 1} is not a finite number. Remove it, or interpolate.`)
  if (width(extentOf(drive)) === 0)
    refuse('device.drive', 'The drive is constant. Choose the column that was swept or stepped as the drive.')
  if (width(extentOf(response)) < LEAST_RANGE) refuse('device.response', RESPONSE_DOES_NOT_VARY)
  if (
    (['drive', 'response'] as const).some((role) => traces.every((own) => width(extentOf(own[role])) === 0))
  )
    refuse(
      'device.drive',
      'Nothing is swept: one of the two columns is held at one value throughout each measurement. Choose a column that was swept or stepped as the drive, or measure a sweep.',
    )
  const direction = findOnlyDirection(drive)
  if (direction)
    refuse(
      'device.drive',
      `The drive is only swept ${direction === 1 ? 'up' : 'down'}, so there is no loop. Include the return sweep, or choose another column as the drive.`,
    )
}
