// A series file may hold several recordings, one after the other.
import { median, width } from '../base'
import { holdsNumbers } from './column-kinds'
import { type DataTable, lineSpanOf } from './table'
import { isClock } from './time-columns'

const NUMBERS_RECORDINGS =
  /^\W*(recording|run|trial|session|episode|subject|sequence)([ _.]?(id|no|nr|number|#))?\W*$/i
export const numbersRecordings = (column: string) => NUMBERS_RECORDINGS.test(column)
/** A column that changes more often than this counts something else. */
const FEWEST_ROWS_EACH = 10

function findChanges(values: Float64Array): number[] {
  const rows = []
  for (let row = 1; row < values.length; row++)
    if (Math.abs(values[row] - values[row - 1]) > 0) rows.push(row)
  return rows.length * FEWEST_ROWS_EACH <= values.length ? rows : []
}

/** The rows that follow more skipped lines than is usual in the file, or at which its clock is set back or its run changes. */
export function findJoins(table: DataTable): number[] {
  const { lines, values, rows, columns } = table
  const usual = median(lines.subarray(1, 1000).map((line, row) => Math.abs(line - lines[row])))
  const clock = values.find((_, c) => isClock(table, c))
  const changes = new Set(values.flatMap((own, c) => (numbersRecordings(columns[c]) ? findChanges(own) : [])))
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

function sliceRows(table: DataTable, first: number, end: number): DataTable {
  return {
    ...table,
    rows: end - first,
    lines: table.lines.subarray(first, end),
    values: table.values.map((values) => values.subarray(first, end)),
    details: table.details.map((own) => ({ ...own, length: Math.max(0, Math.min(end, own.length) - first) })),
  }
}

/** Parts a table at its joins, and at rows with no number at all, as a blank line in a single column is. */
export function splitRecordings(table: DataTable): DataTable[] {
  const joins = new Set(findJoins(table))
  const numeric = table.values.filter((_, c) => holdsNumbers(table.details[c]))
  const parts = []
  for (let first = 0, row = 0; row <= table.rows; row++) {
    const isBlank = row === table.rows || numeric.every((values) => Number.isNaN(values[row]))
    if (!isBlank && !joins.has(row)) continue
    if (row > first) parts.push(sliceRows(table, first, row))
    first = isBlank ? row + 1 : row
  }
  return parts
}
