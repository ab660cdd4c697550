import { checkSize, type RawColumn, type RawTable } from '../assemble'
import type { ColumnKind } from '../table'
import { quoted } from '../wording'
import { placesInShortRow } from './alignment'
import { Cell } from './cell'
import type { Layout } from './layout'
import { layoutNotes } from './notes'
import { unitOf } from './units'

/** In a single column a blank line may be a missing sample, so there it stays, as a gap. */
function dataRows({ grid, first, last, model, interludes }: Layout): Uint32Array {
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
function placesIn({ grid, width, model }: Layout, row: number): number[] | 'in order' | 'unknown' {
  const filled = grid.filledWidth(row)
  if (filled > width) {
    const endsInRemark =
      grid.kind(row, width) === Cell.text && grid.kind(row, width - 1) === grid.kind(model, width - 1)
    return endsInRemark && grid.kind(row, filled - 1) === Cell.text ? 'in order' : 'unknown'
  }
  const count = grid.width(row)
  const isShort = grid.source.isSpaceSeparated && count > 0 && grid.kind(model, count) === Cell.number
  return isShort ? (placesInShortRow(grid.text(row), grid.text(model)) ?? 'unknown') : 'in order'
}

function explainGap(layout: Layout, row: number, column: number): string {
  const { grid, width, header, model } = layout
  const places = placesIn(layout, row)
  if (places === 'unknown')
    return `there are ${grid.filledWidth(row)} values on line ${grid.line(row)} but ${width} on line ${grid.line(header?.row ?? model)}`
  const text = grid.cells(row)[places === 'in order' ? column : places[column]]
  return text ? `${quoted(text)} is not a number` : 'a number is missing'
}

function kindOf(counts: Uint32Array): ColumnKind {
  const [numbers, dates, texts] = [counts[Cell.number], counts[Cell.date], counts[Cell.text]]
  // A column with some numbers is more likely damaged than text, and its damage must be reported.
  if (numbers > 0 && 10 * numbers >= dates + texts) return 'number'
  if (dates + texts === 0) return 'empty'
  return dates > texts ? 'date' : 'text'
}

/** Oscilloscopes list their settings in two short columns, labels and values, to the left of the trace. */
function holdsSideSettings([labels, settings, spacer]: RawColumn[], rows: number): boolean {
  return spacer !== undefined && labels.kind === 'text' && 2 * Math.max(labels.length, settings.length) < rows
}

export function readLayout(layout: Layout): RawTable {
  const { grid, width, header } = layout
  const rows = dataRows(layout)
  checkSize(rows.length, width)
  const tallies = Array.from({ length: width }, () => ({
    values: new Float64Array(rows.length).fill(NaN),
    counts: new Uint32Array(Object.keys(Cell).length),
    length: 0,
  }))
  rows.forEach((row, index) => {
    const places = placesIn(layout, row)
    for (let column = 0; column < width; column++) {
      const tally = tallies[column]
      const place = typeof places === 'string' ? column : (places[column] ?? -1)
      const kind = places === 'unknown' ? Cell.gap : place < 0 ? Cell.empty : grid.kind(row, place)
      tally.counts[kind]++
      if (kind !== Cell.empty) tally.length = index + 1
      if (kind === Cell.number) tally.values[index] = grid.value(row, place)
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
