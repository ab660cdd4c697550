import Papa from 'papaparse'
import { InputError, type Range } from '../base'
import { ScoreTable } from '../engine/score-table'
import { minorLoopDrive } from '../measurements/minor-loop-drive'
import type { RunResults, Summary } from './summary'
import { summaryTable, type TableValue } from './tables'

const PIECE_CHARACTERS = 2 ** 16

/** A text that a spreadsheet would take for a formula gets an apostrophe before it. */
const quoteCell = (text: string) => Papa.unparse([[text]], { escapeFormulae: /^[=+\-@\t\r]/ })

/** A line for each row, in pieces, since the whole can outgrow the memory. */
export function* linePieces<Row>(
  rows: Iterable<Row>,
  lineOf: (row: Row) => string,
  header = '',
): Generator<string> {
  let piece = header
  for (const row of rows) {
    piece += lineOf(row)
    if (piece.length < PIECE_CHARACTERS) continue
    yield piece
    piece = ''
  }
  yield piece
}

/** A table as CSV. NaN and null are empty cells. */
export function csvPieces({
  columns,
  rows,
}: {
  columns: string[]
  rows: Iterable<Iterable<TableValue>>
}): Generator<string> {
  const quotedCells = new Map<string, string>()
  function cellText(cell: TableValue): string | number {
    if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : cell
    if (!quotedCells.has(cell)) quotedCells.set(cell, quoteCell(cell))
    return quotedCells.get(cell)!
  }
  return linePieces(
    rows,
    (row) => `${Array.from(row, cellText).join()}\n`,
    `${columns.map(quoteCell).join()}\n`,
  )
}

export const summaryCsv = (summary: Summary) => csvPieces(summaryTable(summary))

/** One row per finished training, with the columns of the score files. */
export function perMaskCsv(table: ScoreTable): Iterable<string> {
  const [{ columns }, values] = [table, table.rows()]
  function* rows() {
    for (let at = 0; at < values.length; at += columns.length) yield values.subarray(at, at + columns.length)
  }
  return csvPieces({ columns, rows: rows() })
}

export function searchCsv({ axes, pick }: RunResults): Iterable<string> {
  if (!pick) throw new InputError('This run made no search. Set search.pick, and run it again.')
  const header = [...axes.map(({ parameter }) => parameter), 'realisation', 'metric', 'validation', 'test']
  const row = [...pick.values, pick.realisation ?? null, pick.metric.id, pick.validation, pick.test]
  return csvPieces({ columns: header, rows: [row] })
}

export const minorLoopCsv = (range: Range) =>
  csvPieces({ columns: ['step', 'drive'], rows: minorLoopDrive(range).map((v, step) => [step, v]) })
