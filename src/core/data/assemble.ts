import { applicable, extentOf, type Range } from '../base'
import { holdsNumbers } from './column-kinds'
import { guessMarkers } from './markers'
import { settleUnit } from './quantities'
import type { ColumnDetails, DataTable } from './table'
import { Unreadable } from './unreadable'
import { quoted } from './wording'

export const MOST_COLUMNS = 20_000
export const MOST_CELLS = 2 ** 27
/** Squares of anything larger would overflow in the readout. */
const LARGEST_VALUE = 1e100

/** A column as its file format gives it, with NaN where it has no number. */
export interface RawColumn extends Pick<
  ColumnDetails,
  'kind' | 'unit' | 'length' | 'labels' | 'dates' | 'doubts'
> {
  /** '' if the file gives none. */
  name: string
  values: Float64Array
  /** Why a row has no number, as a clause. */
  explainGap(row: number): string
}

export interface RawTable extends Pick<DataTable, 'name' | 'lines' | 'headerLine' | 'notes' | 'isStep'> {
  columns: RawColumn[]
  /** Notes that are warnings too. */
  doubts?: string[]
}

export const TRANSPOSE_ADVICE =
  'It looks transposed, with a row for each channel. To turn it, switch on the import setting "transpose" (on the command line, --transpose).'

export const looksTransposed = (rows: number, columns: number) => columns >= 16 && columns > 2 * rows

export function checkCells(cells: number): void {
  if (cells > MOST_CELLS)
    throw new Unreadable(`is over the limit of ${MOST_CELLS} cells. Keep only the part you need.`)
}

/** To be called before a table's memory is taken, since a small file can claim a vast table. */
export function checkSize(rows: number, columns: number, advice = 'Save it with one sample per row.'): void {
  if (columns > MOST_COLUMNS)
    throw new Unreadable(`has ${columns} columns, over the limit of ${MOST_COLUMNS}. ${advice}`)
  if (rows * columns > MOST_CELLS)
    throw new Unreadable(
      `has ${rows} rows of ${columns} columns, over the limit of ${MOST_CELLS} cells. Keep only the part you need.`,
    )
}

export const isUnnamed = (name: string) => /^column\d+$/.test(name)

function uniqueNames(columns: RawColumn[]): string[] {
  const names = new Set<string>()
  columns.forEach((column, index) => {
    let name = column.name || `column${index + 1}`
    while (names.has(name)) name = `${name} (${index + 1})`
    names.add(name)
  })
  return [...names]
}

/** Turns markers and unusable numbers into NaN, in place. */
function clearGaps(column: RawColumn, extent: Range, marks: number[]): ColumnDetails {
  const { name, values, kind, unit, length, labels, dates } = column
  const markers = new Set<number>()
  let firstGap: string | null = null
  const isClean =
    marks.length === 0 && extent.every((end) => Math.abs(end) < LARGEST_VALUE) && !values.includes(NaN)
  for (let row = 0; row < length && !isClean; row++) {
    const value = values[row]
    const isMarker = marks.length > 0 && marks.includes(value)
    if (!isMarker && Math.abs(value) < LARGEST_VALUE) continue
    if (isMarker) markers.add(value)
    firstGap ??= Number.isNaN(value)
      ? column.explainGap(row)
      : `${value} ${isMarker ? 'marks a missing value' : 'is too large to compute with'}`
    values[row] = NaN
  }
  const isEmpty = holdsNumbers(column) && values.every(Number.isNaN)
  return {
    kind: isEmpty ? 'empty' : kind,
    unit: settleUnit(name, unit),
    length,
    extent: firstGap ? extentOf(values) : extent,
    markers: [...markers],
    firstGap,
    ...(labels && { labels }),
    ...(dates && { dates }),
  }
}

function settleColumn(column: RawColumn, name: string, missing?: number[]): ColumnDetails {
  const extent = extentOf(column.values)
  const { certain = [], doubtful = [] } = missing ? {} : guessMarkers(column.values, extent)
  const where = `In column ${quoted(name)}`
  const doubts = [
    ...(column.doubts ?? []).map((doubt) => `${where}, ${doubt}`),
    ...certain.map(
      (value) =>
        `${where}, ${value} is taken to mark a missing value. If it is real, set "missing" to none (an empty list).`,
    ),
    ...doubtful.map(
      (value) => `${where}, ${value} is kept as a value. If it marks a missing one, list it in "missing".`,
    ),
  ]
  return { ...clearGaps(column, extent, missing ?? certain), ...(doubts.length > 0 && { doubts }) }
}

/** The steps that every format shares. `ofFile` are the doubts about the whole file, and `missing` replaces the guessed markers. */
export function assemble(raw: RawTable, fileName: string, ofFile: string[], missing?: number[]): DataTable {
  const columns = uniqueNames(raw.columns)
  const doubts = applicable([
    ...(raw.doubts ?? []),
    looksTransposed(raw.lines.length, columns.length) &&
      `The table has ${columns.length} columns, and each row is read as one sample. ${TRANSPOSE_ADVICE}`,
  ])
  const details = raw.columns.map((column, index) => settleColumn(column, columns[index], missing))
  return {
    ...raw,
    fileName,
    rows: raw.lines.length,
    columns,
    values: raw.columns.map((column) => column.values),
    details,
    notes: [...raw.notes, ...doubts, ...details.flatMap((own) => own.doubts ?? [])],
    doubts: [...ofFile, ...doubts],
  }
}
