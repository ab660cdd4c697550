import { extentOf, highest, InputError, keepRecent, refuse, width } from '../base'
import type { DataTable } from '../data/table'
import type { Thresholds } from '../devices/device-model'
import { laggedDrive } from '../devices/lag'
import type { MeasuredDevice } from '../devices/measured-settings'
import { corrected } from './corrections'
import { fitLoop } from './fit'
import type { LoopFit } from './loop-fit'
import { replayError } from './loop-model'
import type { Readings } from './measured-loop'
import { chooseColumns, unitOfColumn } from './measurements/columns'
import {
  joinReadings,
  type MeasuredTrace,
  type Measurements,
  type ReadingSettings,
  readMeasurements,
} from './measurements/traces'

export type LoopSettings = Partial<Thresholds> &
  ReadingSettings &
  Pick<MeasuredDevice, 'driveUnit' | 'correction1' | 'correction2' | 'lag'>

// A form fits its table again at each keystroke: with the thresholds left open, and with those that it found.
const recentReadings = keepRecent<DataTable, Measurements>(3)
const recentFits = keepRecent<Measurements, { drive: Float64Array; fit: LoopFit }>(3)

/** The same object for settings that come to the same, so that what was fitted to it can be kept. */
export function loadMeasurements(settings: ReadingSettings, table: DataTable): Measurements {
  const read = (key: unknown) => recentReadings(table, key, () => readMeasurements(settings, table))
  const { drive, response, time, magnitude, model, cycles } = settings
  const rest = [settings.import, model === undefined, cycles]
  const found = read([drive, response, time, magnitude, rest])
  const { columns } = found
  return recentReadings(
    table,
    [columns.drive, columns.response, columns.time, found.magnitude, rest],
    () => found,
  )
}

/** Traces that span less of the range than this are minor loops, which two branches cannot learn from. */
const MAJOR = 0.6

/** Fits two branches to the traces that hold a major loop, or failing that to the widest alone. */
export function fitBranches(
  traces: MeasuredTrace[],
  given: Partial<Thresholds> = {},
  shorten = (all: Readings) => all,
) {
  const spans = traces.map((trace) => (traces.length > 1 ? width(extentOf(joinReadings([trace]).drive)) : 0))
  const widest = highest([...spans.keys()], (t) => spans[t])
  function fitTo(chosen: MeasuredTrace[]) {
    const { drive, response } = shorten(joinReadings(chosen))
    return { drive, fit: fitLoop(drive, response, { ...given, magnitude: false }) }
  }
  try {
    return fitTo(traces.filter((_, t) => t === widest || spans[t] >= MAJOR * spans[widest]))
  } catch (error) {
    if (!(error instanceof InputError) || traces.length === 1) throw error
    return fitTo([traces[widest]])
  }
}

export const withLag = (traces: MeasuredTrace[], lag?: number): MeasuredTrace[] =>
  traces.map((trace) => ({ ...trace, drive: laggedDrive(trace.drive, trace.time, lag) }))

/** Blames the drive column for what the data cannot do. */
export function blamingDrive<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError && error.problems[0].path === '') refuse('device.drive', error.message)
    throw error
  }
}

/** The settings that say how the measurements were read. */
export function readingSettingsOf(
  { columns, magnitude }: Measurements,
  chosen: LoopSettings,
  table: DataTable,
) {
  const { drive, response } = columns
  return {
    drive,
    response,
    otherReading: chooseColumns(chosen, table).at(1),
    driveUnit: chosen.driveUnit ?? unitOfColumn(table, drive),
    magnitude,
  }
}

/** Fits two branches. Gives the `settings` of the fitted device, and its error with the user's corrections. */
export function fitMeasuredLoop(chosen: LoopSettings, table: DataTable) {
  const measurements = loadMeasurements(chosen, table)
  const { thresholdLow, thresholdHigh, lag } = chosen
  const { drive, fit } = recentFits(measurements, [thresholdLow, thresholdHigh, lag], () =>
    blamingDrive(() => fitBranches(withLag(measurements.traces, lag), { thresholdLow, thresholdHigh })),
  )
  const settings = {
    ...readingSettingsOf(measurements, chosen, table),
    thresholdLow: fit.thresholdLow,
    thresholdHigh: fit.thresholdHigh,
    branch1: corrected(fit.branch1, fit.driveRange, chosen.correction1),
    branch2: corrected(fit.branch2, fit.driveRange, chosen.correction2),
  }
  function fitError(): number {
    const outliers = new Set(fit.outliers)
    const [v, measured] = [drive, Float64Array.from(fit.response)].map((values) =>
      values.filter((_, i) => !outliers.has(i)),
    )
    return replayError({ ...settings, initialBranch: fit.initialBranch }, v, measured)
  }
  return { settings, fit, drive, fitError, notes: [...measurements.notes, ...fit.notes] }
}
