// Everything that was measured of one device, as traces that a model can replay.
import { counting, extentOf, formatCount, highest, InputError, type Range, sum } from '../../base'
import type { GapTreatment } from '../../data/import-settings'
import { type DataTable, usedColumns } from '../../data/table'
import { isTimeColumn } from '../../data/time-columns'
import type { MeasuredDevice } from '../../devices/measured-settings'
import { isNamedAsUnsigned, looksLikeMagnitude, restoreSign } from '../magnitude'
import type { Readings } from '../measured-loop'
import { SIGN_RESTORED } from '../notes'
import { findSweeps, type Sweep, travelOf } from '../sweeps'
import { chooseColumns, type ColumnChoice, findTimeColumn } from './columns'
import { type Cycle, describeCycles, listCycles } from './cycles'
import { countFormingRows } from './forming'
import { findReversalCurves, majorLoopRows } from './reversal-curves'

/** One unbroken history of the device. */
export interface MeasuredTrace {
  /** The number of its file, from 0. */
  file: number
  drive: Float64Array
  /** NaN on a row that only sets the history. */
  response: Float64Array
  time?: Float64Array
  /** For reversal curves: the rows that trace the major loop. */
  majorRows?: number[]
}

export interface Measurements {
  traces: MeasuredTrace[]
  columns: { drive: string; response: string; time?: string }
  /** Whether the sign of the response was restored. */
  magnitude: boolean
  /** Of the readings. */
  range: Range
  /** What was taken for what, in sentences. */
  notes: string[]
  /** Reasons to think that the wrong things were put together. */
  doubts: string[]
  /** All that the files hold, in the order in which `device.cycles` counts them. */
  cycles: Pick<Cycle, 'label' | 'isUsed'>[]
}

export type ReadingSettings = ColumnChoice & Pick<MeasuredDevice, 'import' | 'magnitude' | 'model' | 'cycles'>

export function readingRows({ response }: MeasuredTrace): number[] {
  const rows = []
  for (let row = 0; row < response.length; row++) if (!Number.isNaN(response[row])) rows.push(row)
  return rows
}

function pickRows(trace: MeasuredTrace, rows: number[]): MeasuredTrace {
  const pick = (values: Float64Array) => new Float64Array(rows.length).map((_, i) => values[rows[i]])
  return {
    file: trace.file,
    drive: pick(trace.drive),
    response: pick(trace.response),
    time: trace.time && pick(trace.time),
  }
}

/** The readings of the traces one after another, each as far as it traces loops. */
export function joinReadings(traces: MeasuredTrace[]): Readings {
  const most = sum(traces.map((trace) => (trace.majorRows ?? trace.drive).length))
  const [drive, response] = [new Float64Array(most), new Float64Array(most)]
  let count = 0
  for (const trace of traces)
    for (const row of trace.majorRows ?? trace.drive.keys()) {
      if (Number.isNaN(trace.response[row])) continue
      drive[count] = trace.drive[row]
      response[count++] = trace.response[row]
    }
  return { drive: drive.subarray(0, count), response: response.subarray(0, count) }
}

const MOST_READINGS = 4000
const FEWEST_PER_SWEEP = 200

/** Enough of a long measurement to judge two branches by: every few readings, then the stretch around its widest sweep. */
export function abridge({ drive, response }: Readings): Readings {
  const sweeps = drive.length > MOST_READINGS ? sweepsOrNone(drive) : []
  if (sweeps.length === 0) return { drive, response }
  const stride = Math.max(
    1,
    Math.min(
      Math.ceil(drive.length / MOST_READINGS),
      Math.floor(drive.length / sweeps.length / FEWEST_PER_SWEEP),
    ),
  )
  const count = Math.min(Math.floor(drive.length / stride), MOST_READINGS)
  const middle = highest(sweeps, (sweep) => travelOf(drive, sweep)).last
  const first = Math.max(0, Math.min(drive.length - count * stride, middle - ((count * stride) >> 1)))
  const pick = (values: Float64Array) => new Float64Array(count).map((_, i) => values[first + i * stride])
  return { drive: pick(drive), response: pick(response) }
}

/** `columns` are the numbers, from 0, of the drive, the response if there is one, and the time. */
export function readTrace(
  table: DataTable,
  columns: (number | undefined)[],
  gaps?: GapTreatment,
  file = 0,
): MeasuredTrace {
  const [drive, response, time] = columns
  const given = [drive, response, time].flatMap((index) => (index === undefined ? [] : index + 1))
  if (gaps) {
    const values = usedColumns(table, given, gaps, 'device.file')
    const responses = response === undefined ? values[0].map(() => NaN) : values[1]
    return {
      file,
      drive: values[0],
      response: responses,
      time: time === undefined ? undefined : values.at(-1),
    }
  }
  const [drives] = usedColumns(table, [given[0]], undefined, 'device.file')
  const beside = (index?: number) =>
    index === undefined ? undefined : table.values[index].subarray(0, drives.length)
  return { file, drive: drives, response: beside(response) ?? drives.map(() => NaN), time: beside(time) }
}

/** Reversal curves, with the saturation before each as a row of history. Other traces stay as they are. */
export function withSaturation(trace: MeasuredTrace): MeasuredTrace & { sourceRows?: number[] } {
  const found = findReversalCurves(trace.drive)
  if (!found) return trace
  const saturation = extentOf(trace.drive)[found.direction === 1 ? 1 : 0]
  const starts = new Set([0, ...found.curves.map(([first]) => first)])
  const sourceRows = [...trace.drive.keys()].flatMap((row) => (starts.has(row) ? [-1, row] : [row]))
  const places = new Map(sourceRows.map((row, place) => [row, place]))
  const { drive, response } = pickRows(trace, sourceRows)
  return {
    file: trace.file,
    drive: drive.map((v) => (Number.isNaN(v) ? saturation : v)),
    response,
    majorRows: majorLoopRows(trace.drive, found).map((row) => places.get(row)!),
    sourceRows,
  }
}

function readCycle(
  { table, drive, response, shift, file }: Cycle,
  timeName: string | undefined,
  gaps?: GapTreatment,
): MeasuredTrace {
  const time = table.columns.indexOf(timeName ?? '')
  if (!table.values[response].some(Number.isFinite))
    usedColumns(table, [response + 1], undefined, 'device.file')
  const hasTime =
    time >= 0 && time + shift in table.columns && (shift === 0 || isTimeColumn(table, time + shift))
  return withSaturation(readTrace(table, [drive, response, hasTime ? time + shift : undefined], gaps, file))
}

export function sweepsOrNone(drive: Float64Array): Sweep[] {
  try {
    return findSweeps(drive)
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

function withSign(trace: MeasuredTrace): MeasuredTrace {
  const rows = readingRows(trace)
  const { drive, response } = pickRows(trace, rows)
  const signed = trace.response.slice()
  restoreSign(drive, response, sweepsOrNone(drive)).forEach((value, i) => (signed[rows[i]] = value))
  return { ...trace, response: signed }
}

/** The traces without their first so many readings. */
function dropReadings(traces: MeasuredTrace[], count: number): MeasuredTrace[] {
  return traces.flatMap((trace) => {
    const rows = readingRows(trace)
    const first = rows.at(Math.max(0, count))
    count -= rows.length
    if (first === rows[0]) return [trace]
    return first === undefined || first === rows.at(-1)
      ? []
      : [pickRows(trace, counting(first, trace.drive.length - 1))]
  })
}

export function readMeasurements(settings: ReadingSettings, table: DataTable): Measurements {
  const [likeliest] = chooseColumns(settings, table)
  const { response } = likeliest
  const columns = { ...likeliest, time: findTimeColumn(settings, table) }
  const cycles = listCycles(settings, table, columns)
  const read = cycles
    .filter(({ isUsed }) => isUsed)
    .map((cycle) => readCycle(cycle, columns.time, settings.import?.gaps))
  const own = joinReadings(read.filter(({ file }) => file === 0))
  const sweeps = sweepsOrNone(own.drive)
  const isAnyNegative = read.some((trace) => extentOf(trace.response)[0] < 0)
  const magnitude =
    settings.magnitude ??
    (!isAnyNegative && !isNamedAsUnsigned(response) && looksLikeMagnitude(own.drive, own.response, sweeps))
  const signed = magnitude ? read.map(withSign) : read
  const formingRows = read[0].majorRows
    ? 0
    : countFormingRows(own.drive, joinReadings(signed.filter(({ file }) => file === 0)).response, sweeps)
  const traces = dropReadings(signed, formingRows)

  const silentRows = sum(
    read.map((trace) => (trace.majorRows ? 0 : trace.drive.length - readingRows(trace).length)),
  )
  const ofCycles = describeCycles(cycles)
  const notes = [
    ...ofCycles.notes,
    read.some(({ majorRows }) => majorRows) &&
      'The file holds first-order reversal curves. Each is taken to start from saturation.',
    silentRows > 0 && `Rows with no response, which only set the history: ${formatCount(silentRows)}.`,
    magnitude && SIGN_RESTORED,
    formingRows > 0 &&
      `The first cycle, of ${formingRows} readings, is a forming cycle and was set aside: it goes further than the others, and switches elsewhere.`,
  ].filter((note) => typeof note === 'string')
  const range = extentOf(traces.flatMap((trace) => extentOf(pickRows(trace, readingRows(trace)).drive)))
  return {
    traces,
    columns,
    magnitude,
    range,
    notes,
    doubts: ofCycles.doubts,
    cycles: cycles.map(({ label, isUsed }) => ({ label, isUsed })),
  }
}

/** Over the rows that have a response. */
export const sumSquaredMisses = (predicted: Float64Array, response: Float64Array) =>
  predicted.reduce((total, value, k) => total + ((value - response[k]) ** 2 || 0), 0)
