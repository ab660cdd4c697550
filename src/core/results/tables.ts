import type { Trace } from '../engine/trace'
import { valuesAt } from '../study/sweep'
import type { MaskScores, Summary } from './summary'

export type TableValue = string | number | null

/** The numbers behind a figure. */
export interface Table {
  columns: string[]
  rows: TableValue[][]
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
export function summaryTable({ axes, metrics, points }: Summary): Table {
  return {
    columns: [...axes.map(({ parameter }) => parameter), 'metric', ...STATISTICS],
    rows: points.flatMap((spreads, point) =>
      spreads.flatMap((spread, metric) =>
        spread
          ? [[...valuesAt(axes, point), metrics[metric].id, ...STATISTICS.map((key) => spread[key])]]
          : [],
      ),
    ),
  }
}

/** The rows of several runs. A setting that a run does not sweep is empty. */
export function comparisonTable(runs: (Summary & { name: string })[]): Table {
  const swept = new Set(runs.flatMap(({ axes }) => axes.map(({ parameter }) => parameter)))
  const columns = [...swept, 'metric', ...STATISTICS]
  const rows = runs.flatMap((run) => {
    const own = summaryTable(run)
    return own.rows.map((row) => [
      run.name,
      ...columns.map((column) => row[own.columns.indexOf(column)] ?? null),
    ])
  })
  return { columns: ['run', ...columns], rows }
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

const inWords = new Intl.Collator('en', { numeric: true })

export function tablePage(
  { columns, rows }: Table,
  { sortBy, isDescending, page }: TableView,
): Table & { total: number } {
  const compare = (a: TableValue, b: TableValue) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : inWords.compare(String(a ?? ''), String(b ?? ''))
  const sign = isDescending ? -1 : 1
  const sorted = sortBy === undefined ? rows : [...rows].sort((a, b) => sign * compare(a[sortBy], b[sortBy]))
  return {
    columns,
    total: rows.length,
    rows: sorted.slice(page * TABLE_PAGE_ROWS, (page + 1) * TABLE_PAGE_ROWS),
  }
}
