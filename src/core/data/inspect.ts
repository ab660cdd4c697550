import type { Range } from '../base'
import { readClock } from './clock'
import { holdsNumbers } from './column-kinds'
import type { FileGuesses } from './found'
import { findGaps, treatGaps } from './gaps'
import type { GapTreatment, ImportSettings } from './import-settings'
import { cyclesOf, type Reading } from './read'
import { type ColumnDetails, type DataTable, lineSpanOf } from './table'
import { isClock, isTimeColumn } from './time-columns'
import { quoted, spanInWords } from './wording'

const MOST_GAP_LINES = 100

export interface ColumnInspection extends Pick<ColumnDetails, 'kind' | 'unit' | 'length' | 'markers'> {
  name: string
  /** Whether it holds a time or a count, and no signal. */
  isTime: boolean
  /** These four pass over gaps, and are null in a column with no number. */
  first: number | null
  last: number | null
  min: number | null
  max: number | null
  /** How many rows within the column's length have no number. */
  missing: number
  /** The first hundred, for a column of numbers. */
  gapLines: number[]
}

export interface TableInspection extends Pick<DataTable, 'name' | 'rows' | 'headerLine' | 'notes'> {
  /** How many files it is made of, if it is a folder's. The lines are then those of the first. */
  files?: number
  firstLine: number
  lastLine: number
  columns: ColumnInspection[]
}

export interface Inspection extends FileGuesses {
  fileName: string
  /** The number, from 1, of the table that a study would use, or null if the user has to choose. */
  table: number | null
  tables: TableInspection[]
}

function findExtremes(
  values: Float64Array,
  [min, max]: Range,
): Pick<ColumnInspection, 'first' | 'last' | 'min' | 'max'> {
  const first = values.find(Number.isFinite)
  if (first === undefined) return { first: null, last: null, min: null, max: null }
  let lastRow = values.length - 1
  while (Number.isNaN(values[lastRow])) lastRow--
  return { first, last: values[lastRow], min, max }
}

function inspectColumn(table: DataTable, index: number): ColumnInspection {
  const { columns, values, details, lines } = table
  const { kind, unit, length, markers, extent } = details[index]
  const gaps = findGaps(values[index].subarray(0, length), holdsNumbers(details[index]) ? MOST_GAP_LINES : 0)
  const gapLines = gaps.rows.map((row) => lines[row])
  return {
    name: columns[index],
    ...findExtremes(values[index], extent),
    missing: gaps.count,
    unit,
    kind,
    length,
    markers,
    gapLines,
    isTime: isTimeColumn(table, index),
  }
}

function treatmentNote({ values, details, rows, lines }: DataTable, gaps: GapTreatment): string {
  const numeric = values.filter((_, index) => holdsNumbers(details[index]))
  const kept = treatGaps(numeric, rows, gaps)
  const span = kept.rows > 0 ? spanInWords(lines[kept.start], lines[kept.start + kept.rows - 1]) : 'no line'
  return `If all columns of numbers are used, "${gaps}" keeps ${span}.`
}

function inspectTable(table: DataTable, gaps?: GapTreatment): TableInspection {
  const { name, rows, headerLine, files } = table
  const notes = [
    ...table.notes,
    ...table.columns.flatMap((_, index) => (isClock(table, index) ? readClock(table, index).doubts : [])),
    // A line alone does not tell in which file a gap is.
    ...(files ? table.details : [])
      .flatMap((own, c) =>
        holdsNumbers(own) && own.firstGap
          ? `The first gap of column ${quoted(table.columns[c])} is ${own.firstGap}.`
          : [],
      )
      .slice(0, 10),
    ...(gaps ? [treatmentNote(table, gaps)] : []),
  ]
  const columns = table.columns.map((_, index) => inspectColumn(table, index))
  const [firstLine, lastLine] = lineSpanOf({ ...table, rows: files?.at(1)?.firstRow ?? rows })
  return {
    name,
    rows,
    headerLine,
    firstLine,
    lastLine,
    columns,
    notes,
    ...(files && { files: files.length }),
  }
}

/** How a file is read, as plain JSON. Gaps are reported as they are in the file, whatever `gaps` says. */
export function inspectReading(reading: Reading, fileName: string, settings?: ImportSettings): Inspection {
  const { guesses, tables, plausible } = reading
  const table = plausible.length === 1 ? plausible[0] + 1 : null
  const together = cyclesOf(reading)
    ? ' They have the same columns, so they can be used together, as cycles or recordings.'
    : ''
  const choice = table
    ? []
    : [`The file holds ${plausible.length} tables.${together} Set "table" to choose one.`]
  return {
    fileName,
    ...guesses,
    notes: [...guesses.notes, ...choice],
    table,
    tables: tables.map((each) => inspectTable(each, settings?.gaps)),
  }
}
