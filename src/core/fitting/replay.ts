// Plays a measured drive through a model.
import { applicable, describeSpan, extentOf, formatNumber, InputError, unlessRefused, width } from '../base'
import { isEmptyColumn } from '../data/column-kinds'
import { requireTable } from '../data/file-settings'
import type { GapTreatment } from '../data/import-settings'
import { quantityOf } from '../data/quantities'
import { columnIndex, type DataTable, numericColumns } from '../data/table'
import { isNamedAsTime, signalColumns } from '../data/time-columns'
import { multiplied } from '../data/unit-conversion'
import { printable, quoted } from '../data/wording'
import type { DeviceModel } from '../devices/device-model'
import { sweepSettingsOf } from '../devices/equations/settings'
import { buildModel, type Device, deviceKindOf, driveUnitOf, equationsOf } from '../devices/registry'
import { describeInaccuracy, refineSubsteps } from '../devices/substeps'
import { chooseColumns, type ColumnChoice, findTimeColumn } from '../measurements/columns'
import { factorOf, findAssumedUnits, inUnits, type Role, type Units } from '../measurements/common-units'
import {
  type ReadingSettings,
  readMeasurements,
  readTrace,
  reviewSource,
  withSaturation,
} from '../measurements/read-measurements'
import { findNamed } from '../measurements/same-columns'
import { describeSignals } from '../measurements/signals'
import { findRowDuration, type MeasuredTrace, withLag } from '../measurements/traces'
import { measureError } from './cross-validate'
import { FLAGS, inWords, sentencesOf } from './sentences/findings'
import { ALL_STARTS, findStart, listFadingStart, playFrom, type Start } from './starts'

/** Each trace as a run starts, or else from the start that explains it best. */
function replayTraces(model: DeviceModel, traces: MeasuredTrace[], from: 'fresh' | 'best') {
  const startOf = (trace: MeasuredTrace) =>
    from === 'best' ? findStart<Start>(model, trace, [...ALL_STARTS, ...listFadingStart(model, trace)]) : from
  return withLag(traces, model.timeConstant).map((trace) => playFrom(model, startOf(trace), trace))
}

/** In substeps that are fine enough for these very traces. */
const refineFor = (model: DeviceModel, traces: MeasuredTrace[]) =>
  refineSubsteps(model, (own) => replayTraces(own, traces, 'fresh'))

function readingOf(device: Device): ReadingSettings | undefined {
  const equations = equationsOf(device)
  return equations
    ? sweepSettingsOf(equations)
    : deviceKindOf(device).readsLoop
      ? (device as object)
      : undefined
}

/** The measurements that a device was fitted to, with its model's answer to each. */
export function replayMeasurements(device: Device, table?: DataTable, stepDuration?: number) {
  const settings = readingOf(device)
  if (!settings)
    throw new InputError(
      'Only a measured device, or equations with measurements, have a fit to draw. Choose another view.',
    )
  const { traces } = readMeasurements(settings, requireTable(table, 'device.file'))
  // Equations are fitted from their initial state, and the other models from the best start.
  const from = equationsOf(device) ? 'fresh' : 'best'
  const { model } = refineFor(buildModel(device, findRowDuration(traces) ?? stepDuration)!, traces)
  return { traces, predictions: replayTraces(model, traces, from) }
}

export type Replay = ReturnType<typeof replayMeasurements>

/** The tips of repeated sweeps differ by less than this share of the range. */
const BEYOND = 0.01
/** The start is to blame if another one cuts the error by this factor. */
const BETTER_START = 2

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
  if (isOtherQuantity || findNamed(table, device.response))
    return `${lack}, so ${quoted(guess)} is played as the drive. If that is wrong, name the column with --drive.`
}

/** The columns given, or else those that the device was fitted to, or else a guess. A file may have no response. */
function chooseReplayColumns(device: ColumnChoice, given: ColumnChoice, table: DataTable) {
  const known = (key: keyof ColumnChoice) => given[key] ?? findNamed(table, device[key])
  const choice = { drive: known('drive'), response: known('response') }
  const signals = signalColumns(table)
  const named = typeof choice.drive === 'number' ? table.columns[choice.drive - 1] : choice.drive
  const isLone =
    choice.response === undefined &&
    signals.filter((name) => name !== named && !isNamedAsTime(name)).length < (choice.drive ? 1 : 2)
  const lone = choice.drive ?? signals.at(0) ?? numericColumns(table).at(-1) ?? 1
  const readings = isLone ? [] : chooseColumns(choice, table)
  const { drive = lone, response } = readings.at(0) ?? {}
  const doubts = [
    choice.drive === undefined && typeof drive === 'string' && judgeGuessedDrive(device, table, drive),
    readings.length > 1 &&
      inWords({ code: 'two-readings', used: readings[0], other: readings[1] }, FLAGS).message,
  ]
  const time = findTimeColumn({ time: known('time') }, table)
  const indexOf = (name?: string | number) => (name === undefined ? name : columnIndex(table, name, ''))
  return {
    doubts,
    source: { table, drive: indexOf(drive)!, response: indexOf(response), time: indexOf(time) },
  }
}

/** Those that the device has saved. A fit of an earlier release saved none, so its files are asked. */
export function unitsOf(device: Device, measured?: DataTable): Units {
  const settings = readingOf(device)
  const readFiles = () =>
    settings && measured && unlessRefused(() => readMeasurements(settings, measured).units)
  return settings?.units ?? readFiles() ?? { drive: driveUnitOf(device) }
}

/**
 * One prediction for each row of the table, in the table's units. The responses are used only for its `error`, an
 * NRMSE. `measured` is what the device was fitted to.
 */
export function replayTable(
  device: Device,
  table: DataTable,
  given: ColumnChoice,
  { gaps, stepDuration, measured }: { gaps?: GapTreatment; stepDuration?: number; measured?: DataTable } = {},
) {
  const unrefined = buildModel(device, stepDuration)
  if (!unrefined)
    throw new InputError(
      'Recorded responses have no model to replay. Give a study with a simulated or a measured device.',
    )
  const fitted = readingOf(device) ?? {}
  const { source, doubts } = chooseReplayColumns(fitted, given, table)
  const units = unitsOf(device, measured)
  const converted = inUnits(source, units, '')
  const own = readTrace(converted, gaps)
  const trace = withSaturation(own)
  const { time, sourceRows } = trace
  const { model, isAccurate, change } = refineFor(unrefined, [trace])
  const replay = (from: 'fresh' | 'best') =>
    replayTraces(model, [trace], from)[0].filter((_, k) => sourceRows?.[k] !== -1)
  const isUnsigned = fitted.magnitude && extentOf(own.response)[0] >= 0
  const errorOf = (values: Float64Array) => measureError([own], [isUnsigned ? values.map(Math.abs) : values])
  const prediction = replay('fresh')
  const error = errorOf(prediction)
  const [range, [low, high]] = [model.measurement?.driveRange, extentOf(own.drive)]
  const byCode = {
    'no-model-fits': model.measurement?.evidence?.verdict,
    'doubtful-file': sentencesOf([...reviewSource(source), ...findAssumedUnits(source, units)], ['doubt']),
    'two-readings': doubts,
    'substeps-unsettled': !isAccurate && describeInaccuracy(change),
    'first-node-only':
      model.startNode && 'A parameter has a value for each node, and only the first node is played.',
    'unknown-start':
      Number.isFinite(error) &&
      BETTER_START * errorOf(replay('best')) < error &&
      'Most of the error comes from the start, since the file does not say what went before it. Put that drive first, in rows with no response.',
    'beyond-measured-range':
      range &&
      Math.max(range[0] - low, high - range[1]) > BEYOND * width(range) &&
      `The drive leaves the measured range, ${describeSpan(range)}. There the model ${model.measurement?.isHeldBeyond ? 'holds its last response' : 'is untested'}.`,
    'no-times': !time && [
      model.playTimed &&
        `The file has no times, so every row is taken to last ${formatNumber(model.usualStepDuration!)}, the study's step duration. Name them with --time.`,
      model.timeConstant &&
        'The device has a lag, and the file has no times, so every row is taken to have settled. Name them with --time.',
    ],
  }
  const warnings = Object.entries(byCode).flatMap(([code, found]) =>
    applicable([found].flat()).map((message) => ({ code, message })),
  )
  const notes = sentencesOf(converted.findings, ['note'])
  const asInFile = (values: Float64Array, role: Role) =>
    multiplied(values, 1 / factorOf(source, role, units[role])!)
  return {
    drive: asInFile(own.drive, 'drive'),
    prediction: asInFile(prediction, 'response'),
    error: Number.isFinite(error) ? error : undefined,
    warnings,
    notes,
  }
}
