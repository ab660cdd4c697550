// Plays a measured drive through a model.
import { extentOf, formatNumber, highest, InputError, width } from '../base'
import { isEmptyColumn } from '../data/column-kinds'
import type { GapTreatment } from '../data/import-settings'
import { quantityOf } from '../data/quantities'
import { columnIndex, type DataTable, numericColumns } from '../data/table'
import { isNamedAsTime, signalColumns } from '../data/time-columns'
import { printable, quoted } from '../data/wording'
import { type DeviceModel, play } from '../devices/device-model'
import { playTimed } from '../devices/equations/program'
import { usesStepDuration, USUAL_STEP_DURATION } from '../devices/equations/settings'
import { laggedDrive } from '../devices/lag'
import type { MeasuredDevice } from '../devices/measured-settings'
import { buildModel, type Device, equationsOf } from '../devices/registry'
import { findRowDuration, listDurations } from './durations'
import { measureError } from './hold-out'
import { chooseColumns, type ColumnChoice, describeTwoReadings, findTimeColumn } from './measurements/columns'
import { describeSignals } from './measurements/signals'
import { type MeasuredTrace, readTrace, sumSquaredMisses, withSaturation } from './measurements/traces'

export interface Replay {
  traces: MeasuredTrace[]
  predictions: Float64Array[]
}

/** No file says what went before it, so this tries each end of the loop, and the trace's own drive. */
export function replayFromBestStart(
  model: DeviceModel,
  { drive, response, time }: MeasuredTrace,
): Float64Array {
  const felt = laggedDrive(drive, time, model.lag)
  const cycled = model.start()
  play(cycled, felt)
  const ends = model.loop ? [model.loop.startSaturated('low'), model.loop.startSaturated('high')] : []
  const tried = [cycled, model.start(), ...ends].map((state) => play(state, felt))
  return highest(tried, (predicted) => -sumSquaredMisses(predicted, response))
}

export interface FileReplay {
  drive: Float64Array
  prediction: Float64Array
  /** NRMSE, if the file has responses that vary. */
  error?: number
  notes: string[]
}

/** The tips of repeated sweeps differ by less than this share of the range. */
const BEYOND = 0.01

/** Where the drive's own column is empty or missing, the guess falls on another. This refuses it, or else warns of it. */
function judgeGuessedDrive(device: ColumnChoice, table: DataTable, guess: string): string | undefined {
  const { columns } = describeSignals(table)
  const own = columns[table.columns.indexOf(guess)]
  const [wanted, answered] = [device.drive, device.response].map((name) => quantityOf(String(name ?? '')))
  const empty = columns.find(
    (column) =>
      isEmptyColumn(table.details[column.index]) &&
      (column.is('drive') || (wanted && column.quantity === wanted)),
  )
  const lack = `${printable(table.fileName)} has no ${empty ? `numbers in the column ${quoted(empty.name)}` : `column ${quoted(String(device.drive ?? 'drive'))}`}`
  if (own.is('drive')) return undefined
  const isOtherQuantity = own.quantity !== undefined && wanted !== undefined && own.quantity !== wanted
  if (empty || own.is('response') || (isOtherQuantity && own.quantity === answered))
    throw new InputError(
      `${lack}, and ${quoted(guess)} does not look like the drive. Name the column to play with --drive.`,
    )
  if (isOtherQuantity || table.columns.includes(String(device.response)))
    return `${lack}, so ${quoted(guess)} is played as the drive. If that is wrong, name the column with --drive.`
}

/** The columns given, or else those that the device was fitted to, or else a guess. A file may have no response. */
function chooseReplayColumns(device: ColumnChoice, given: ColumnChoice, table: DataTable) {
  const known = (key: keyof ColumnChoice) => given[key] ?? table.columns.find((name) => name === device[key])
  const choice = { drive: known('drive'), response: known('response') }
  const signals = signalColumns(table)
  const isLone =
    choice.response === undefined &&
    signals.filter((name) => name !== choice.drive && !isNamedAsTime(name)).length < (choice.drive ? 1 : 2)
  const lone = choice.drive ?? signals.at(0) ?? numericColumns(table).at(-1) ?? 1
  const readings = isLone ? [] : chooseColumns(choice, table)
  const { drive = lone, response } = readings.at(0) ?? {}
  const doubts = [
    choice.drive === undefined && typeof drive === 'string' && judgeGuessedDrive(device, table, drive),
    readings.length > 1 && describeTwoReadings(readings[0], readings[1], '--drive and --response'),
  ]
  const time = findTimeColumn({ time: known('time') }, table)
  return {
    doubts,
    columns: [drive, response, time].map((name) =>
      name === undefined ? undefined : columnIndex(table, name, ''),
    ),
  }
}

/** One prediction for each row of the table. The responses are used only to score it. */
export function replayTable(
  device: Device,
  table: DataTable,
  given: ColumnChoice,
  gaps?: GapTreatment,
  stepDuration = USUAL_STEP_DURATION,
): FileReplay {
  const model = buildModel(device, stepDuration)
  if (!model)
    throw new InputError(
      'Recorded responses have no model to replay. Give a study with a simulated or a measured device.',
    )
  const typed = equationsOf(device)
  const fitted: Partial<MeasuredDevice> = typed
    ? {
        drive: typed.driveColumn,
        response: typed.responseColumn,
        time: typed.timeColumn,
        magnitude: typed.magnitude,
      }
    : (device as object)
  const { columns, doubts } = chooseReplayColumns(fitted, given, table)
  const own = readTrace(table, columns, gaps)
  const trace = withSaturation(own)
  const { drive, time, sourceRows } = trace
  const ofOwnRows = (values: Float64Array) => values.filter((_, k) => sourceRows?.[k] !== -1)
  const isUnsigned = fitted.magnitude && extentOf(own.response)[0] >= 0
  const errorOf = (values: Float64Array) => measureError([own], [isUnsigned ? values.map(Math.abs) : values])
  const prediction = ofOwnRows(
    typed
      ? playTimed(typed, drive, listDurations(trace, findRowDuration([trace]) ?? stepDuration))
      : play(model.start(), laggedDrive(drive, time, model.lag)),
  )
  const error = errorOf(prediction)
  const [range, [low, high]] = [model.measurement?.driveRange, extentOf(own.drive)]
  const notes = [
    model.measurement?.verdict,
    ...doubts,
    Number.isFinite(error) &&
      !typed &&
      2 * errorOf(ofOwnRows(replayFromBestStart(model, trace))) < error &&
      'Most of the error comes from the start, since the file does not say what went before it. Put that drive first, in rows with no response.',
    range &&
      Math.max(range[0] - low, high - range[1]) > BEYOND * width(range) &&
      `The drive leaves the measured range, ${range.map((v) => formatNumber(v)).join(' to ')}. There the model ${typed ? 'is untested' : 'holds its last response'}.`,
    typed &&
      usesStepDuration(typed) &&
      !time &&
      `The file has no times, so every row is taken to last ${formatNumber(stepDuration)}, the study's step duration. Name them with --time.`,
    model.lag &&
      !time &&
      'The device has a lag, and the file has no times, so every row is taken to have settled. Name them with --time.',
  ].filter((note) => typeof note === 'string')
  return { drive: own.drive, prediction, error: Number.isFinite(error) ? error : undefined, notes }
}
