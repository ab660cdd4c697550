import { checkSize, type RawColumn, type RawTable } from '../assemble'
import { holdsText, type ColumnKind } from '../column-kinds'
import { quoted } from '../wording'
import { placesInShortRow } from './alignment'
import { CellType } from './cell-type'
import type { TableLayout } from './layout'
import { layoutNotes } from './notes'
import { unitOf } from './units'

/** In a single column a blank line may be a missing sample, so there it stays, as a gap. */
function dataRows({ grid, first, last, model, interludes }: TableLayout): Uint32Array {
  const interludeEnds = new Map(interludes)
  const rows = new Uint32Array(last - first + 1)
  let count = 0
  for (let row = first; row <= last; row++) {
    row = interludeEnds.get(row) ?? row
    const isSkipped = grid.width(row) === 0 && (grid.width(model) > 1 || grid.isComment(row))

    if (!isSkipped && row <= last) rows[count++] = row
  }
  return rows.subarray(0, count)
}

/** Which cell of a row belongs in each column. With too many or too few cells, there may be no telling. */
function placesIn({ grid, width, model }: TableLayout, row: number): number[] | 'in order' | 'unknown' {
  const filled = grid.filledWidth(row)
  if (filled > width) {
    const endsInRemark =
      grid.typeAt(row, width) === CellType.text &&
      grid.typeAt(row, width - 1) === grid.typeAt(model, width - 1)
    return endsInRemark && grid.typeAt(row, filled - 1) === CellType.text ? 'in order' : 'unknown'
  }
  const count = grid.width(row)
  const isShort = grid.source.isSpaceSeparated && count > 0 && grid.typeAt(model, count) === CellType.number
  return isShort ? (placesInShortRow(grid.text(row), grid.text(model)) ?? 'unknown') : 'in order'
}

function explainGap(layout: TableLayout, row: number, column: number): string {
  const { grid, width, header, model } = layout
  const places = placesIn(layout, row)
  if (places === 'unknown')
    return `there are ${grid.filledWidth(row)} values on line ${grid.line(row)} but ${width} on line ${grid.line(header?.row ?? model)}`
  const text = grid.cells(row)[places === 'in order' ? column : places[column]]
  return text ? `${quoted(text)} is not a number` : 'a number is missing'
}

function kindOf(counts: Uint32Array): ColumnKind {
  const [numbers, dates, texts] = [counts[CellType.number], counts[CellType.date], counts[CellType.text]]
  // A column with some numbers is more likely damaged than text, and its damage must be reported.
  if (numbers > 0 && 10 * numbers >= dates + texts) return 'number'
  if (dates + texts === 0) return 'empty'
  return dates > texts ? 'date' : 'text'
}

/** Oscilloscopes list their settings in two short columns, labels and values, to the left of the trace. */
function holdsSideSettings([labels, settings, spacer]: RawColumn[], rows: number): boolean {
  return spacer !== undefined && holdsText(labels) && 2 * Math.max(labels.length, settings.length) < rows
}

export function readLayout(layout: TableLayout): RawTable {
  const { grid, width, header } = layout
  const rows = dataRows(layout)
  checkSize(rows.length, width)
  const tallies = Array.from({ length: width }, () => ({
    values: new Float64Array(rows.length).fill(NaN),
    counts: new Uint32Array(Object.keys(CellType).length),
    length: 0,
  }))
  rows.forEach((row, index) => {
    const places = placesIn(layout, row)
    for (let column = 0; column < width; column++) {
      const tally = tallies[column]
      const place = typeof places === 'string' ? column : (places[column] ?? -1)
      const type = places === 'unknown' ? CellType.gap : place < 0 ? CellType.empty : grid.typeAt(row, place)
      tally.counts[type]++
      if (type !== CellType.empty) tally.length = index + 1
      if (type === CellType.number) tally.values[index] = grid.value(row, place)
    }
  })
  const columns = tallies.map(({ values, counts, length }, column): RawColumn => {
    const name = header?.names[column] ?? ''
    return {
      name,
      values,
      length: length || rows.length,
      kind: kindOf(counts),
      unit: unitOf(name, header?.units[column]),
      explainGap: (index) => explainGap(layout, rows[index], column),
    }
  })
  if (holdsSideSettings(columns, rows.length)) columns[1].kind = 'text'
  return {
    name: grid.source.name,
    columns,
    lines: rows.map((row) => grid.line(row)),
    headerLine: header ? grid.line(header.row) : 0,
    notes: layoutNotes(layout, rows),
  }
}
