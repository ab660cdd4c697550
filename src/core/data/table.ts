import { extentOf, type Range, refuse } from '../base'
import { type ColumnKind, columnKinds, holdsNumbers, holdsText } from './column-kinds'
import { findGaps, treatGaps } from './gaps'
import type { GapTreatment } from './import-settings'
import type { Labels } from './labels'
import { linesInWords, printable, quoted } from './wording'

export interface ColumnDetails {
  kind: ColumnKind
  unit: string | null
  /** Rows down to the column's last entry. Those below are not gaps: the column is just shorter. */
  length: number
  /** The lowest and the highest number. */
  extent: Range
  /** The numbers in this column that were taken to mark a gap. */
  markers: number[]
  /** What is wrong at the first gap, as a clause. */
  firstGap: string | null
  /** Warnings for whoever uses this column. */
  doubts?: string[]
  /** For a column of a text file or a sheet that has only a few different cells. */
  labels?: Labels
  /** For a column of dates or times of day: each row's, as the file writes it. */
  dates?: string[]
}

export interface DataTable {
  fileName: string
  /** The sheet or array that holds the table. */
  name: string | null
  rows: number
  columns: string[]
  /** An array of `rows` values for each column, with NaN wherever there is no number. */
  values: Float64Array[]
  details: ColumnDetails[]
  /** Where each row is in the file, from 1: its line, or its row in a sheet or an array. */
  lines: Uint32Array
  /** 0 if no line holds the names. */
  headerLine: number
  /** All that the reader says of this table, in sentences. */
  notes: string[]
  /** What it left out of the file or was unsure of. Whoever uses the table is warned of these. */
  doubts: string[]
  /** Whether it is one run of a simulation in which a parameter was stepped. */
  isStep?: boolean
  /** Further tables of the same device: those of this file, then those of its other files. */
  companions?: DataTable[]
  /** Marks the companion with which another file begins. */
  isFirstOfFile?: boolean
  /** For the files of a folder, whose rows stand one below the other: each file, with the row at which it begins. */
  files?: { name: string; firstRow: number }[]
  /** Of a recording: the table that is taken off its responses. */
  background?: DataTable
}

export const withCompanions = (first: DataTable) => [first, ...(first.companions ?? [])]

export const withDoubt = (table: DataTable, doubt: string): DataTable => ({
  ...table,
  notes: [...table.notes, doubt],
  doubts: [...table.doubts, doubt],
})

/** A table of these rows, in this order. It no longer knows which file each is from. */
export function pickTableRows(table: DataTable, rows: ArrayLike<number>): DataTable {
  const picked = Uint32Array.from(rows)
  const values = table.values.map((own) => Float64Array.from(picked, (row) => own[row]))
  const details = table.details.map(({ labels, dates, ...own }, c) => ({
    ...own,
    length: picked.findLastIndex((row) => row < own.length) + 1,
    extent: extentOf(values[c]),
    ...(labels && { labels: { ...labels, codes: Int8Array.from(picked, (row) => labels.codes[row]) } }),
    ...(dates && { dates: Array.from(picked, (row) => dates[row]) }),
  }))
  const lines = picked.map((row) => table.lines[row])
  return { ...table, rows: picked.length, lines, values, details, files: undefined }
}

/** The first and the last of the file's lines that it takes up. */
export const lineSpanOf = ({ lines, rows }: DataTable) => extentOf([lines[0], lines[rows - 1]])

/**
 * Studies keep the names that earlier releases gave: with a comment's mark, with "column2" where a header was missed, and
 * with a time for each TDMS group. −1 if the name is none of those.
 */
function findRenamed(columns: string[], name: string): number {
  const withoutMark = (own: string) => own.replace(/^(?:[#%!]+|\/\/)\s*/, '')
  if (withoutMark(columns[0]) === withoutMark(name)) return 0
  return name.endsWith('/time') ? columns.indexOf('time') : Number(/^column(\d+)$/.exec(name)?.[1] ?? 0) - 1
}

/** Finds a column by name or by number from 1. `path` is the setting to blame. */
export function columnIndex({ columns, fileName }: DataTable, column: string | number, path: string): number {
  const index = typeof column === 'number' ? column - 1 : columns.indexOf(column)
  const found = index in columns ? index : findRenamed(columns, String(column))
  if (found in columns) return found
  const known = columns.slice(0, 20).map(quoted).join(', ')
  const wanted = typeof column === 'number' ? column : quoted(column)
  const message = `${printable(fileName)} has no column ${wanted}. Use ${known}, or a number from 1 to ${columns.length}.`
  refuse(path, message)
}

/** The names of the columns that are neither empty, dates nor text. */
export function numericColumns({ columns, details }: DataTable): string[] {
  return columns.filter((_, index) => holdsNumbers(details[index]))
}

function contentProblem({ fileName, columns, details, values }: DataTable, index: number): string[] {
  const column = details[index]
  if (holdsNumbers(column) || values[index].some(Number.isFinite)) return []
  const example = holdsText(column) && column.firstGap ? ` (${column.firstGap})` : ''
  return [
    `${printable(fileName)}, column ${quoted(columns[index])} holds ${columnKinds[column.kind].contents}${example}. Choose another column, or check the import settings "separator" and "decimal".`,
  ]
}

function gapProblem(table: DataTable, index: number, rows: number): string[] {
  const gaps = findGaps(table.values[index].subarray(0, rows), 10)
  if (gaps.count === 0) return []
  const lines = gaps.rows.map((row) => table.lines[row])
  const others =
    gaps.count > 1
      ? ` There are ${table.files ? `${gaps.count} gaps in all` : `gaps on ${linesInWords(lines, gaps.count)}`}.`
      : ''
  const { firstGap, markers } = table.details[index]
  const keep =
    markers.length > 0 ? ` If ${markers[0]} is a real value, set "missing" to none (an empty list).` : ''
  return [
    `${printable(table.fileName)}, line ${lines[0]}, column ${quoted(table.columns[index])}: ${firstGap}.${others} Mend the file, or set the import setting "gaps" to "interpolate" (bridge each gap with a straight line) or "trim" (keep the longest unbroken stretch).${keep}`,
  ]
}

/** Equally long arrays with no gaps, for columns that are used together, and the row at which they start. They end with the shortest. */
export function usedStretch(
  table: DataTable,
  columns: (string | number)[],
  gaps: GapTreatment | undefined,
  path: string,
): { columns: Float64Array[]; start: number } {
  const refuseFirst = ([message]: string[]) => {
    if (message) refuse(path, message)
  }
  const indices = columns.map((column) => columnIndex(table, column, path))
  refuseFirst(indices.flatMap((index) => contentProblem(table, index)))
  const rows = Math.min(table.rows, ...indices.map((index) => table.details[index].length))
  const given = indices.map((index) => table.values[index])
  if (!gaps) {
    refuseFirst(indices.flatMap((index) => gapProblem(table, index, rows)))
    return { columns: given.map((values) => values.subarray(0, rows)), start: 0 }
  }
  const treated = treatGaps(given, rows, gaps)
  if (treated.rows === 0)
    refuseFirst([
      `${printable(table.fileName)} has no row with a number in each of the chosen columns. Choose other columns.`,
    ])
  return treated
}

export const usedColumns = (...choice: Parameters<typeof usedStretch>) => usedStretch(...choice).columns
