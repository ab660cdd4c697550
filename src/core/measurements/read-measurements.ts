// Reads everything that was measured of one device.
import { applicable, counting, distinct, extentOf, groupBy, keepRecent, type Range, sum } from '../base'
import { doubtsAbout } from '../data/doubts'
import type { GapTreatment } from '../data/import-settings'
import { type DataTable, usedColumns } from '../data/table'
import type { Finding } from '../devices/evidence'
import type { MeasuredDevice } from '../devices/measured-settings'
import { chooseColumns, type ColumnChoice, type ColumnPair, findTimeColumn } from './columns'
import { chooseUnits, findAssumedUnits, inUnits, type Source, type Units } from './common-units'
import { type Cycle, type CycleColumns, groupHistories, listCycles, reviewCycles } from './cycles'
import { countFormingRows } from './forming'
import { findOutliers } from './outliers'
import { withoutCopies } from './repeats'
import { findReversalCurves, majorLoopRows } from './reversal-curves'
import { isNamedAsUnsigned, looksLikeMagnitude, restoreSign } from './sign'
import { findSweeps } from './sweeps'
import {
  findRowDuration,
  joinReadings,
  joinTraces,
  type MeasuredTrace,
  pickRows,
  readingRows,
} from './traces'

export interface Measurements {
  traces: MeasuredTrace[]
  columns: CycleColumns
  /** The names of all that is fitted, in each file and group of columns. */
  pairs: ColumnPair[]
  /** Those of the traces. */
  units: Units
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
  Pick<MeasuredDevice, 'import' | 'units' | 'magnitude' | 'model' | 'cycles' | 'stepFiles'>

export function readTrace({ table, drive, response, time }: Source, gaps?: GapTreatment, file = 0) {
  const given = [drive, response, time].flatMap((index) => (index === undefined ? [] : index + 1))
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

/** What the reader of a file was unsure of, as far as it concerns these columns. */
export const reviewSource = ({ table, drive, response = drive, time }: Source): Finding[] =>
  doubtsAbout(table, [drive, response], time).map((text) => ({ code: 'doubtful-file', text }))

/** One trace for each history, all in the same units, with what was found in the files on the way. */
function readHistories(histories: Cycle[][], settings: ReadingSettings) {
  const used = histories.flat()
  const units = chooseUnits(used, settings.units)
  // Within one file, the units are often written only over the first sweep.
  const openers = groupBy(used, ({ file }) => file).map(([first]) => first)
  const findings = [...used.flatMap(reviewSource), ...openers.flatMap((own) => findAssumedUnits(own, units))]
  function readCycle(cycle: Cycle) {
    const { table, response, file } = cycle
    if (!table.values[response].some(Number.isFinite))
      usedColumns(table, [response + 1], undefined, 'device.file')
    const converted = inUnits(cycle, units, 'device.moreFiles')
    findings.push(...converted.findings)
    return readTrace(converted, settings.import?.gaps, file)
  }
  const traces = histories.map((cycles) => joinTraces(cycles.map(readCycle)))
  const untimed = histories.filter(([{ isOfSteps }], h) => !isOfSteps && !findRowDuration([traces[h]]))
  if (untimed.length > 0 && findRowDuration(traces))
    findings.push({
      code: 'untimed-files',
      files: [...new Set(untimed.map(([{ table }]) => table.fileName))],
    })
  return { traces: traces.map(withSaturation), units, findings: distinct(findings) }
}

const namesIn = ({ table, drive, response }: Cycle): ColumnPair => ({
  drive: table.columns[drive],
  response: table.columns[response],
})

/** The columns, and the cycles that they give. A cycle that is chosen by its number lends them its own names. */
function settleColumns(settings: ReadingSettings, table: DataTable) {
  const columns = { ...chooseColumns(settings, table)[0], time: findTimeColumn(settings, table) }
  const cycles = listCycles(settings, table, columns)
  const chosen = cycles.find(({ isUsed }) => isUsed)!
  if (typeof settings.cycles !== 'number' || chosen.table.columns.join() !== table.columns.join())
    return { columns, cycles }
  const own = { ...columns, ...namesIn(chosen) }
  const labelsOf = (listed: Cycle[]) => listed.map(({ label }) => label).join()
  // The study saves these names, so its number has to mean the same cycle with them.
  const isSame = labelsOf(listCycles({ ...settings, cycles: 'all' }, table, own)) === labelsOf(cycles)
  return { columns: isSame ? own : columns, cycles }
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
  const { columns, cycles } = settleColumns(settings, table)
  const histories = groupHistories(cycles)
  const { units, ...ofFiles } = readHistories(histories, settings)
  const { traces: read, copies } = withoutCopies(ofFiles.traces)
  const own = readingsOfFirstFile(read)
  const isAnyNegative = read.some((trace) => extentOf(trace.response)[0] < 0)
  const magnitude =
    settings.magnitude ??
    (!isAnyNegative &&
      !isNamedAsUnsigned(columns.response) &&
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
    ...ofFiles.findings,
    // A record that only its copy joins is a cycle alone.
    ...reviewCycles(cycles).filter(
      ({ code }) => code !== 'joined-sweeps' || histories.flat().length - copies.length > 1,
    ),
    read.some(({ majorRows }) => majorRows) && { code: 'reversal-curves' },
    historyRows > 0 && { code: 'history-rows', rows: historyRows },
    magnitude && { code: 'sign-restored' },
    copies.length > 0 && { code: 'duplicate-records', copies: copies.map((c) => histories[c][0].label) },
    outliers,
    formingRows > 0 && { code: 'forming-cycle', readings: formingRows },
  ])
  const range = extentOf(traces.flatMap((trace) => extentOf(pickRows(trace, readingRows(trace)).drive)))
  const responseRange = extentOf(traces.flatMap((trace) => extentOf(trace.response)))
  const listed = cycles.map(({ label, isUsed }) => ({ label, isUsed }))
  const pairs = distinct(histories.flat().map(namesIn))
  return { traces, columns, pairs, units, magnitude, range, responseRange, findings, cycles: listed }
}

// A form fits its table again at each keystroke, with its columns left open and with those that it found.
const recentReadings = keepRecent<DataTable, Measurements>(3)

/** Gives the same object for settings that come to the same, so that what was fitted to it can be kept. */
export function readMeasurements(settings: ReadingSettings, table: DataTable): Measurements {
  const rest = [settings.import, settings.model === undefined, settings.cycles, settings.stepFiles?.length]
  const keyOf = (own: ReadingSettings) => [own.drive, own.response, own.time, own.units, own.magnitude, rest]
  const found = recentReadings(table, keyOf(settings), () => readAfresh(settings, table))
  return recentReadings(
    table,
    keyOf({ ...found.columns, units: found.units, magnitude: found.magnitude }),
    () => found,
  )
}
