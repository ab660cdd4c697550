// Reads everything that was measured of one device.
import { applicable, counting, extentOf, keepRecent, type Range, sum } from '../base'
import type { GapTreatment } from '../data/import-settings'
import { type DataTable, usedColumns } from '../data/table'
import { isTimeColumn } from '../data/time-columns'
import type { Finding } from '../devices/evidence'
import type { MeasuredDevice } from '../devices/measured-settings'
import { chooseColumns, type ColumnChoice, findTimeColumn } from './columns'
import { type Cycle, listCycles, reviewCycles } from './cycles'
import { countFormingRows } from './forming'
import { findOutliers } from './outliers'
import { withoutCopies } from './repeats'
import { findReversalCurves, majorLoopRows } from './reversal-curves'
import { isNamedAsUnsigned, looksLikeMagnitude, restoreSign } from './sign'
import { findSweeps } from './sweeps'
import { joinReadings, type MeasuredTrace, pickRows, readingRows } from './traces'

export interface Measurements {
  traces: MeasuredTrace[]
  columns: { drive: string; response: string; time?: string }
  /** Whether the sign of the response was restored. */
  magnitude: boolean
  /** Of the drive at the readings. */
  range: Range
  responseRange: Range
  findings: Finding[]
  /** All that the files hold, in the order in which `device.cycles` counts them. */
  cycles: Pick<Cycle, 'label' | 'isUsed'>[]
}

export type ReadingSettings = ColumnChoice &
  Pick<MeasuredDevice, 'import' | 'magnitude' | 'model' | 'cycles' | 'stepFiles'>

/** `columns` are the numbers, from 0, of the drive, the response if there is one, and the time. */
export function readTrace(table: DataTable, columns: (number | undefined)[], gaps?: GapTreatment, file = 0) {
  const [, response, time] = columns
  const given = columns.flatMap((index) => (index === undefined ? [] : index + 1))
  if (gaps) {
    const values = usedColumns(table, given, gaps, 'device.file')
    const responses = response === undefined ? values[0].map(() => NaN) : values[1]
    return { file, drive: values[0], response: responses, time: time === undefined ? time : values.at(-1) }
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

function readCycle(cycle: Cycle, timeName?: string, gaps?: GapTreatment) {
  const { table, drive, response, shift, file, time = table.columns.indexOf(timeName ?? '') } = cycle
  if (!table.values[response].some(Number.isFinite))
    usedColumns(table, [response + 1], undefined, 'device.file')
  const hasTime =
    time >= 0 && time + shift in table.columns && (shift === 0 || isTimeColumn(table, time + shift))
  return withSaturation(readTrace(table, [drive, response, hasTime ? time + shift : undefined], gaps, file))
}

function withSign(trace: MeasuredTrace): MeasuredTrace {
  const rows = readingRows(trace)
  const { drive, response } = pickRows(trace, rows)
  const signed = trace.response.slice()
  restoreSign(drive, response, findSweeps(drive)).forEach((value, i) => (signed[rows[i]] = value))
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

/** So many outliers are named. */
const NAMED = 5

/** An outlier keeps its drive, and so still sets the history. */
function withoutOutliers(all: MeasuredTrace[]) {
  const found: { reading: number; drive: number }[] = []
  let before = 0
  const traces = all.map((trace) => {
    const [rows, response] = [readingRows(trace), trace.response.slice()]
    const readings = pickRows(trace, rows)
    for (const i of findOutliers(readings)) {
      found.push({ reading: before + i + 1, drive: readings.drive[i] })
      response[rows[i]] = NaN
    }
    before += rows.length
    return { ...trace, response }
  })
  const finding =
    found.length > 0 && ({ code: 'outliers', count: found.length, first: found.slice(0, NAMED) } as const)
  return { traces, finding }
}

const readingsOfFirstFile = (traces: MeasuredTrace[]) => joinReadings(traces.filter(({ file }) => file === 0))

function readAfresh(settings: ReadingSettings, table: DataTable): Measurements {
  const [likeliest] = chooseColumns(settings, table)
  const { response } = likeliest
  const columns = { ...likeliest, time: findTimeColumn(settings, table) }
  const cycles = listCycles(settings, table, columns)
  const used = cycles.filter(({ isUsed }) => isUsed)
  const { traces: read, copies } = withoutCopies(
    used.map((cycle) => readCycle(cycle, columns.time, settings.import?.gaps)),
  )
  const own = readingsOfFirstFile(read)
  const isAnyNegative = read.some((trace) => extentOf(trace.response)[0] < 0)
  const magnitude =
    settings.magnitude ??
    (!isAnyNegative &&
      !isNamedAsUnsigned(response) &&
      looksLikeMagnitude(own.drive, own.response, findSweeps(own.drive)))
  const { traces: signed, finding: outliers } = withoutOutliers(magnitude ? read.map(withSign) : read)
  const kept = readingsOfFirstFile(signed)
  const formingRows = read[0].majorRows
    ? 0
    : countFormingRows(kept.drive, kept.response, findSweeps(kept.drive))
  const traces = dropReadings(signed, formingRows)

  const historyRows = sum(
    read.map((trace) => (trace.majorRows ? 0 : trace.drive.length - readingRows(trace).length)),
  )
  const findings = applicable<Finding>([
    // A record that only its copy joins is a cycle alone.
    ...reviewCycles(cycles).filter(({ code }) => code !== 'joined-sweeps' || read.length > 1),
    read.some(({ majorRows }) => majorRows) && { code: 'reversal-curves' },
    historyRows > 0 && { code: 'history-rows', rows: historyRows },
    magnitude && { code: 'sign-restored' },
    copies.length > 0 && { code: 'duplicate-records', copies: copies.map((c) => used[c].label) },
    outliers,
    formingRows > 0 && { code: 'forming-cycle', readings: formingRows },
  ])
  const range = extentOf(traces.flatMap((trace) => extentOf(pickRows(trace, readingRows(trace)).drive)))
  const responseRange = extentOf(traces.flatMap((trace) => extentOf(trace.response)))
  const listed = cycles.map(({ label, isUsed }) => ({ label, isUsed }))
  return { traces, columns, magnitude, range, responseRange, findings, cycles: listed }
}

// A form fits its table again at each keystroke, with its columns left open and with those that it found.
const recentReadings = keepRecent<DataTable, Measurements>(3)

/** Gives the same object for settings that come to the same, so that what was fitted to it can be kept. */
export function readMeasurements(settings: ReadingSettings, table: DataTable): Measurements {
  const rest = [settings.import, settings.model === undefined, settings.cycles, settings.stepFiles?.length]
  const keyOf = (own: ReadingSettings) => [own.drive, own.response, own.time, own.magnitude, rest]
  const found = recentReadings(table, keyOf(settings), () => readAfresh(settings, table))
  return recentReadings(table, keyOf({ ...found.columns, magnitude: found.magnitude }), () => found)
}
