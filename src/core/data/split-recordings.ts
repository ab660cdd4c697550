// A series file may hold several recordings, one after the other.
import { differences, joinArrays, median, type Range, width } from '../base'
import { holdsNumbers, holdsText } from './column-kinds'
import type { GapTreatment } from './import-settings'
import { columnIndex, type DataTable, lineSpanOf, usedStretch, withCompanions } from './table'
import { firstClockOf, isClock } from './time-columns'

const NUMBERS_RECORDINGS =
  /^\W*(recording|run|trial|session|episode|subject|sequence)([ _.]?(id|no|nr|number|#))?\W*$/i
export const numbersRecordings = (column: string) => NUMBERS_RECORDINGS.test(column)
/** A column that changes more often than this counts something else. Recordings that the user vouches for may be shorter. */
const FEWEST_ROWS_EACH = { guessed: 10, stated: 2 }

/** The rows whose number differs from the one before. */
export function findChanges(values: ArrayLike<number>): number[] {
  const rows = []
  for (let row = 1; row < values.length; row++)
    if (Math.abs(values[row] - values[row - 1]) > 0) rows.push(row)
  return rows
}

/**
 * The rows with which a file of a folder begins. In a single file, those that follow more skipped lines than is usual,
 * or at which its clock is set back or its run changes.
 */
export function findJoins(table: DataTable, fewestRows = FEWEST_ROWS_EACH.guessed): number[] {
  const { lines, values, rows, columns, details, files } = table
  if (files) return files.slice(1).map(({ firstRow }) => firstRow)
  const usual = median(lines.subarray(1, 1000).map((line, row) => Math.abs(line - lines[row])))
  const clock = values.find((_, c) => isClock(table, c))
  const changes = new Set(
    values
      .map((own, c) =>
        numbersRecordings(columns[c])
          ? findChanges((holdsText(details[c]) && details[c].labels?.codes) || own)
          : [],
      )
      .filter((own) => own.length * fewestRows <= rows)
      .flat(),
  )
  if (!clock && changes.size === 0 && width(lineSpanOf(table)) === rows - 1) return []
  const joins = []
  for (let row = 1; row < rows; row++)
    if (
      Math.abs(lines[row] - lines[row - 1]) > usual ||
      (clock && clock[row] < clock[row - 1]) ||
      changes.has(row)
    )
      joins.push(row)
  return joins
}

/** A clock that keeps its pace across a join, to within this factor, was not stopped. */
const SAME_PACE = 3

/** Whether the joins are more than stray blank lines or comments, across which the clock runs on. */
export function isInterrupted(table: DataTable): boolean {
  const [joins, clock] = [findJoins(table), table.values[firstClockOf(table)] as Float64Array | undefined]
  if (!clock || table.files || table.columns.some(numbersRecordings)) return joins.length > 0
  const usual = median(differences(clock))
  return joins.some(
    (row) => !(clock[row] > clock[row - 1] && clock[row] - clock[row - 1] < SAME_PACE * usual),
  )
}

function sliceRows(table: DataTable, first: number, end: number): DataTable {
  return {
    ...table,
    rows: end - first,
    lines: table.lines.subarray(first, end),
    values: table.values.map((values) => values.subarray(first, end)),
    details: table.details.map((own) => ({ ...own, length: Math.max(0, Math.min(end, own.length) - first) })),
  }
}

/** Where a table's recordings lie: between its joins, and between rows with no number at all, as a blank line in a single column is. */
function findRecordings(table: DataTable): Range[] {
  const plain = findJoins(table)
  const joins = new Set(plain.length > 0 ? plain : findJoins(table, FEWEST_ROWS_EACH.stated))
  const numeric = table.values.filter((_, c) => holdsNumbers(table.details[c]))
  const spans: Range[] = []
  for (let first = 0, row = 0; row <= table.rows; row++) {
    const isBlank = row === table.rows || numeric.every((values) => Number.isNaN(values[row]))
    if (!isBlank && !joins.has(row)) continue
    if (row > first) spans.push([first, row])
    first = isBlank ? row + 1 : row
  }
  return spans
}

/** Some columns over consecutive rows of a table. */
export interface Part {
  table: DataTable
  firstRow: number
  columns: Float64Array[]
}

/** These columns of each of a file's tables, or of each recording if they are `separate`. `path` is the setting to blame. */
export function readParts(
  first: DataTable,
  names: (string | number)[],
  { isSeparate, gaps, path }: { isSeparate: boolean; gaps?: GapTreatment; path: string },
): Part[] {
  // Later tables may lack the header.
  const places = names.map((column) => columnIndex(first, column, path) + 1)
  return withCompanions(first).flatMap((table) =>
    (isSeparate ? findRecordings(table) : [[0, table.rows]]).map(([from, end]) => {
      const { columns, start } = usedStretch(sliceRows(table, from, end), places, gaps, path)
      return { table, firstRow: from + start, columns }
    }),
  )
}

export const lengthsOf = (parts: Pick<Part, 'columns'>[]) => parts.map(({ columns }) => columns[0].length)

/** Each column of the parts, end to end. */
export const joinParts = (parts: Pick<Part, 'columns'>[]) =>
  parts[0].columns.map((_, c) => joinArrays(parts.map(({ columns }) => columns[c])))
