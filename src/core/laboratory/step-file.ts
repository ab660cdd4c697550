// Turns a recording into a measurement that a model can be fitted to.
import { counting, InputError, valueAt } from '../base'
import { settleUnit } from '../data/quantities'
import { unitOf } from '../data/sheets/units'
import { readResponses } from '../devices/recorded-responses'
import { timingOf } from '../devices/recorded-settings'
import { buildModel, recordedOf } from '../devices/registry'
import type { SeriesCache } from '../engine/series-cache'
import { ROLES } from '../measurements/common-units'
import { lateInSteps } from '../recordings/played-drive'
import { csvPieces } from '../results/csv'
import type { Study, StudyDraft } from '../study/schema'
import { findStepDuration, reconstructPlaying } from './playing'

/** More would slow the fit, and outweigh the sweeps. */
const MOST_STEPS = 10_000

/** The measurements may have had their units in a row of their own, or have been converted. */
const nameWithUnit = (name: string, unit?: string) =>
  !unit || settleUnit(name, unitOf(name)) === unit
    ? name
    : `${name.replace(/\s*[([][^([]*[)\]]$/, '')} (${unit})`

/**
 * A row for each of the first steps: the drive as it was played, the response and perhaps the time, with the names and
 * in the units of the device's `measurements`.
 */
export function stepFileOf(
  drive: Study,
  recording: Study,
  series: SeriesCache,
  measurements: StudyDraft = drive.device,
): string {
  const device = recordedOf(recording.device)!
  const { table, played, waveform, match, recorded } = reconstructPlaying(drive, recording, series)
  if (!match)
    throw new InputError(
      'Only a recording of each step can be added to a fit, and only if its drive was exported from a fitted device.',
    )
  if (match.otherScale)
    throw new InputError(
      `${match.otherScale} So it cannot be fitted together with the measurements. Record it as you recorded those, or measure the probe again.`,
    )
  const timing = timingOf(device)
  const responses =
    device.layout === 'trace'
      ? lateInSteps(readResponses(device, table)[0], timing, waveform.length)
      : recorded!
  const perRow = device.layout === 'trace' ? 1 : played.input.maskLength
  const first = Math.max(0, Math.ceil(-timing.start / timing.rowsPerStep)) * perRow
  const { time, magnitude: hasNoSign } = measurements
  const { names } = buildModel(drive.device)!.measurement!
  const duration = findStepDuration(drive, recording, table) ?? played.input.stepDuration
  const isTimed = typeof time === 'string' && duration !== undefined
  const rounded = (value: number) => +value.toPrecision(9)
  const rows = counting(first, Math.min(waveform.length, first + MOST_STEPS) - 1).map((step) => {
    const response = responses[step] / match.unitFactor
    const row = [waveform[step], hasNoSign ? Math.abs(response) : response]
    return (isTimed ? [...row, (step + 1) * duration] : row).map(rounded)
  })
  const titles = { drive: names.drive, response: names.response, time: isTimed ? time : undefined }
  const columns = ROLES.slice(0, isTimed ? 3 : 2).map((role) =>
    nameWithUnit(titles[role] ?? role, valueAt(drive, `device.units.${role}`) as string | undefined),
  )
  return [...csvPieces({ columns, rows })].join('')
}
