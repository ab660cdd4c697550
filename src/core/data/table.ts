import Papa from 'papaparse'
import { InputError } from '../input-error'
import { limits } from '../study/limits'
import { decodeText } from './text'

export interface DataTable {
  fileName: string
  rows: number
  columns: string[]
  values: Float64Array[]
  /** Each column's first cell that is not a number. It matters only if the column is used. */
  faults: ({ line: number; text: string } | null)[]
}

interface Row {
  line: number
  cells: string[]
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const GAP = /^(|[+-]?(nan|inf|infinity)|n\/?a)$/i

function numberIn(text: string): number {
  const plain = text.replace('−', '-')
  return NUMBER.test(plain) ? Number(plain) : NaN
}

function splitRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = []
  let line = 1
  for (const cells of Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data) {
    const row = { line, cells: cells.map((cell) => cell.trim()) }
    if (rows.length > 0 || row.cells.some(Boolean)) rows.push(row)
    line += cells.join('').split('\n').length
  }
  while (rows.length > 0 && !rows[rows.length - 1].cells.some(Boolean)) rows.pop()
  // In a single column an empty line may be a missing sample, so there it stays and is reported.
  return rows[0]?.cells.length > 1 ? rows.filter(({ cells }) => cells.length > 1 || cells[0]) : rows
}

/** In files whose separator is not the comma, a comma is the decimal mark unless a point is used too. */
function usesDecimalComma(rows: Row[], delimiter: string): boolean {
  const hasPoint = (cell: string) => cell.includes('.') && NUMBER.test(cell)
  return delimiter !== ',' && !rows.some(({ cells }) => cells.some(hasPoint))
}

/** Reads a table separated by commas, semicolons or tabs, with one header row or none. */
export function readTable(bytes: Uint8Array, fileName: string): DataTable {
  const refuse = (message: string) =>
    new InputError([{ path: 'task.file', message: `${fileName} ${message}` }])
  if (bytes.length > limits.fileBytes)
    throw refuse(
      `is over the limit of ${limits.fileBytes / 2 ** 20} MB. Keep only the rows and columns you need.`,
    )
  const text = decodeText(bytes).replace(/\r\n?/g, '\n')
  if (text.includes('\0')) throw refuse('is not a text file. Save it as CSV.')
  const firstLine = text
    .trimStart()
    .split('\n', 1)[0]
    .replace(/"[^"]*"/g, '')
  const delimiter = ['\t', ';'].find((mark) => firstLine.includes(mark)) ?? ','
  const all = splitRows(text, delimiter)
  const parse = usesDecimalComma(all, delimiter)
    ? (cell: string) => numberIn(cell.replace(',', '.'))
    : numberIn

  const head = all[0]?.cells ?? []
  const isName = (cell: string, c: number) =>
    !GAP.test(cell) && Number.isNaN(parse(cell)) && !Number.isNaN(parse(all[1]?.cells[c] ?? ''))
  const hasHeader =
    head.some(isName) || head.every((cell) => !cell || (!GAP.test(cell) && Number.isNaN(parse(cell))))
  const rows = hasHeader ? all.slice(1) : all
  if (rows.length === 0) throw refuse('has no rows of data. Give a CSV file with one sample per row.')

  let width = head.length
  while (width > 1 && !all.some(({ cells }) => cells[width - 1])) width--
  const wide = rows.find(({ cells }) => cells.slice(width).some(Boolean))
  if (wide)
    throw refuse(
      `has ${wide.cells.length} values on line ${wide.line} but ${width} on line ${all[0].line}. Remove any title above the header, and write decimals with a point.`,
    )

  const columns: string[] = []
  for (let c = 0; c < width; c++) {
    const name = (hasHeader && head[c]) || `column${c + 1}`
    columns.push(columns.includes(name) ? `${name} (${c + 1})` : name)
  }
  const values = columns.map((_, c) => Float64Array.from(rows, ({ cells }) => parse(cells[c] ?? '')))
  const faults = values.map((column, c) => {
    const row = rows[column.findIndex((value) => !(Math.abs(value) < 1e100))]
    return row ? { line: row.line, text: (row.cells[c] ?? '').slice(0, 40) } : null
  })
  return { fileName, rows: rows.length, columns, values, faults }
}

/** Finds a column by name or by number from 1. `path` is the setting to blame. */
export function columnIndex({ columns, fileName }: DataTable, column: string | number, path: string): number {
  const index = typeof column === 'number' ? column - 1 : columns.indexOf(column)
  if (index in columns) return index
  const known = columns.slice(0, 20).map((name) => `"${name}"`)
  const message = `${fileName} has no column ${JSON.stringify(column)}. Use ${known.join(', ')}, or a number from 1 to ${columns.length}.`
  throw new InputError([{ path, message }])
}

export function columnValues(table: DataTable, column: string | number, path: string): Float64Array {
  const index = columnIndex(table, column, path)
  const fault = table.faults[index]
  if (!fault) return table.values[index]
  const found = fault.text ? `"${fault.text}" is not a number` : 'a number is missing'
  const message = `${table.fileName}, line ${fault.line}, column "${table.columns[index]}": ${found}. Put a number there, or remove the line.`
  throw new InputError([{ path: 'task.file', message }])
}
