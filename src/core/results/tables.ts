import type { Trace } from '../engine/trace'
import type { Overlay } from '../recordings/overlay'
import { finishedSpreads, type MaskScores, type Summary } from './summary'

export type TableValue = string | number | null

/** The numbers behind a figure. The rows of a large sweep are made as they are read, and can be read again. */
export interface Table {
  columns: string[]
  rows: Iterable<TableValue[]>
}

export interface TablePage extends Table {
  rows: TableValue[][]
  total: number
}

export interface TableView {
  sortBy?: number
  isDescending?: boolean
  /** From 0. */
  page: number
}

export const TABLE_PAGE_ROWS = 100
const STATISTICS = ['median', 'mad', 'q25', 'q75', 'n'] as const

/** One row per point and metric. */
export function summaryTable(summary: Summary): Table {
  function* rows(): Generator<TableValue[]> {
    for (const { values, metric, spread } of finishedSpreads(summary))
      yield [...values, metric, ...STATISTICS.map((key) => spread[key])]
  }
  return {
    columns: [...summary.axes.map(({ parameter }) => parameter), 'metric', ...STATISTICS],
    rows: { [Symbol.iterator]: rows },
  }
}

/** One table below the other, with empty cells in the columns that it lacks. A `heading` adds a column of their names. */
export function stackTables(parts: { name?: string; table: Table }[], heading?: string): Table {
  const all = new Set(parts.flatMap(({ table }) => table.columns))
  // Swept settings stand before the statistics, whichever part has them.
  const last = ['metric', ...STATISTICS].filter((column) => all.has(column))
  const columns = [...[...all].filter((column) => !last.includes(column)), ...last]
  function* rows(): Generator<TableValue[]> {
    for (const { name = null, table } of parts) {
      const places = columns.map((column) => table.columns.indexOf(column))
      for (const row of table.rows)
        yield [...(heading ? [name] : []), ...places.map((place) => row[place] ?? null)]
    }
  }
  return { columns: heading ? [heading, ...columns] : columns, rows: { [Symbol.iterator]: rows } }
}

export function maskScoreTable({ realisations, scores }: MaskScores): Table {
  const columns = Object.values(scores)
  const rows = realisations.map((realisation, r) => [
    realisation,
    ...columns.map((column) => column?.[r] ?? null),
  ])
  return { columns: ['mask', ...Object.keys(scores)], rows }
}

export function traceTable({ maskLength, drive, response, branches }: Trace): Table {
  const rows = drive.map((v, j) => [
    Math.floor(j / maskLength),
    j % maskLength,
    v,
    response[j],
    ...(branches ? [branches[j]] : []),
  ])
  return { columns: ['sample', 'step', 'drive', 'response', ...(branches ? ['branch'] : [])], rows }
}

/** Rows count from 0. The drive is empty before its start and after its end. */
export function overlayTable({ parts }: Overlay): Table {
  const rows = parts.flatMap(({ drive, response }) =>
    response.map(([middle, value]) => {
      const after = drive.findIndex(([edge]) => edge > middle)
      return [Math.floor(middle), after > 0 ? drive[after][1] : null, value]
    }),
  )
  return { columns: ['row', 'drive', 'response'], rows }
}

const inWords = new Intl.Collator('en', { numeric: true })

export function tablePage({ columns, rows }: Table, { sortBy, isDescending, page }: TableView): TablePage {
  const compare = (a: TableValue, b: TableValue) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : inWords.compare(String(a ?? ''), String(b ?? ''))
  const sign = isDescending ? -1 : 1
  const keys = Array.from(rows, (row) => (sortBy === undefined ? null : row[sortBy]))
  const order = [...keys.keys()]
  if (sortBy !== undefined) order.sort((a, b) => sign * compare(keys[a], keys[b]))
  const places = new Map(
    order.slice(page * TABLE_PAGE_ROWS, (page + 1) * TABLE_PAGE_ROWS).map((row, place) => [row, place]),
  )
  const shown: TableValue[][] = []
  let [index, found] = [0, 0]
  for (const row of rows) {
    if (found === places.size) break
    const place = places.get(index++)
    if (place === undefined) continue
    shown[place] = row
    found++
  }
  return { columns, total: keys.length, rows: shown }
}
