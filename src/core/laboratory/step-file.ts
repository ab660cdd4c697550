// Turns a recording into a measurement that a model can be fitted to.
import { counting, formatNumber, InputError, valueAt } from '../base'
import { readResponses, timingOf } from '../devices/recorded'
import { buildModel, recordedOf } from '../devices/registry'
import type { SeriesCache } from '../engine/series-cache'
import { lateInSteps } from '../recordings/played-drive'
import { csvPieces } from '../results/csv'
import type { Study } from '../study/schema'
import { findStepDuration, reconstructPlaying } from './playing'
import { recordedSteps } from './waveform'

/** More would slow the fit, and outweigh the sweeps. */
const MOST_STEPS = 10_000
/** A response further than this factor from the model's size, or of the other sign, is on another scale. */
const OTHER_SCALE = 1.5

/**
 * A row for each of the first steps: the drive as it was played, the response and perhaps the time, with the names and
 * in the units of the device's measurements.
 */
export function stepFileOf(drive: Study, recording: Study, series: SeriesCache): string {
  const [device, table] = [recordedOf(recording.device)!, series.data.device!]
  const { played, waveform, match } = reconstructPlaying(drive, recording, series)
  if (!match)
    throw new InputError(
      'Only a recording of each step can be added to a fit, and only if its drive was exported from a fitted device.',
    )
  if (!(match.factor > 1 / OTHER_SCALE && match.factor < OTHER_SCALE))
    throw new InputError(
      `The recorded response is ${formatNumber(match.factor, 2)} times the model's, so it cannot be fitted together with the measurements. Record it as you recorded those, or measure the probe again.`,
    )
  const timing = timingOf(device)
  const responses =
    device.layout === 'trace'
      ? lateInSteps(readResponses(device, table)[0], timing, waveform.length)
      : recordedSteps(device, table, played.input.maskLength, waveform.length)!
  const perRow = device.layout === 'trace' ? 1 : played.input.maskLength
  const first = Math.max(0, Math.ceil(-timing.start / timing.rowsPerStep)) * perRow
  const { names } = buildModel(drive.device)!.measurement!
  const time = valueAt(drive, 'device.time')
  const duration = findStepDuration(drive, recording, table) ?? played.input.stepDuration
  const isTimed = typeof time === 'string' && duration !== undefined
  const hasNoSign = valueAt(drive, 'device.magnitude') === true
  const rounded = (value: number) => +value.toPrecision(9)
  const rows = counting(first, Math.min(waveform.length, first + MOST_STEPS) - 1).map((step) => {
    const response = responses[step] / match.unitFactor
    const row = [waveform[step], hasNoSign ? Math.abs(response) : response]
    return (isTimed ? [...row, (step + 1) * duration] : row).map(rounded)
  })
  const columns = [names.drive ?? 'drive', names.response ?? 'response', ...(isTimed ? [time] : [])]
  return [...csvPieces({ columns, rows })].join('')
}
