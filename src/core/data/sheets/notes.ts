import { linesInWords, spanInWords } from '../wording'
import { CellType } from './cell-type'
import type { TableLayout } from './layout'

function surroundingsNote({ grid }: TableLayout, from: number, to: number, side: string): string[] {
  while (from <= to && grid.isBlank(from)) from++
  while (from <= to && grid.isBlank(to)) to--
  return from > to ? [] : [`Left out ${side} the table: ${spanInWords(grid.line(from), grid.line(to))}.`]
}

function skippedNote({ grid, first, last }: TableLayout, rows: Uint32Array): string[] {
  const count = last - first + 1 - rows.length
  if (count === 0) return []
  const lines: number[] = []
  for (let row = first, kept = 0; row <= last && lines.length < 10; row++) {
    if (rows[kept] === row) kept++
    else lines.push(grid.line(row))
  }
  return [
    `Skipped within the table, as blank, a comment or the heading of a sweep: ${linesInWords(lines, count)}.`,
  ]
}

/** pandas writes 0, 1, 2, … over columns that have no names. */
function numberedHeaderNote({ grid, first, width, header }: TableLayout): string[] {
  const lead = grid.lead(first)
  if (header || width - lead < 2) return []
  for (let column = lead; column < width; column++) if (grid.value(first, column) !== column - lead) return []
  const line = grid.line(first)
  return [`Line ${line} counts 0, 1, … and is read as data. If it is a header, set "headerLine" to ${line}.`]
}

function wideFirstRowNote({ grid, first, last, header }: TableLayout): string[] {
  const extra = grid.width(first + 1)
  if (header || first === last || extra === 0 || grid.typeAt(first, extra) !== CellType.number) return []
  const line = grid.line(first)
  return [`Line ${line} has more values than the next. If it is not data, set "firstLine" to ${line + 1}.`]
}

/** Accounts for every line that is not one of the table's `rows`. */
export function layoutNotes(layout: TableLayout, rows: Uint32Array): string[] {
  const { grid, first, last, header } = layout
  return [
    ...surroundingsNote(layout, 0, (header?.row ?? first) - 1, 'above'),
    ...(header ? surroundingsNote(layout, header.lastRow + 1, first - 1, 'between the header and') : []),
    ...skippedNote(layout, rows),
    ...surroundingsNote(layout, last + 1, grid.rows - 1, 'below'),
  ]
}

export const layoutDoubts = (layout: TableLayout) => [
  ...numberedHeaderNote(layout),
  ...wideFirstRowNote(layout),
]
