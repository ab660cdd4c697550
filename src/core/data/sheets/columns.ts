import { checkSize, type RawColumn, type RawTable } from '../assemble'
import { type ColumnKind, holdsDates, holdsNumbers, holdsText } from '../column-kinds'
import { gatherTexts, hasFewValues, MOST_DATED_ROWS, MOST_LABELLED_CELLS } from '../labels'
import { quoted } from '../wording'
import { placesInShortRow } from './alignment'
import { CellType } from './cell-type'
import { withCellUnits } from './cell-units'
import type { Tally } from './grid'
import { namesByInstrument } from './instrument-names'
import type { TableLayout } from './layout'
import { layoutDoubts, layoutNotes } from './notes'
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

/** `folded` has the cells of a line that is folded below the row, if the gap is there. */
function explainGap(layout: TableLayout, row: number, column: number, folded?: string[]): string {
  const { grid, width, header, model } = layout
  const places = placesIn(layout, row)
  if (places === 'unknown')
    return `there are ${grid.filledWidth(row)} values on line ${grid.line(row)} but ${width} on line ${grid.line(header?.row ?? model)}`
  const text = (folded ?? grid.cells(row))[places === 'in order' ? column : places[column]]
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

/** Reads the rows, and those folded between them. `starts` says where in the table each of `rows` has gone. */
function tallyRows(layout: TableLayout, rows: Uint32Array) {
  const { grid, width, last } = layout
  const foldedBelow = (row: number) => (row < last ? grid.foldedBelow(row) : undefined)
  const count = rows.reduce((total, row) => total + 1 + (foldedBelow(row)?.count ?? 0), 0)
  checkSize(count, width)
  const tallies = Array.from({ length: width }, (): Tally => ({
    values: new Float64Array(count).fill(NaN),
    counts: new Uint32Array(Object.keys(CellType).length),
    length: 0,
  }))
  const lines = new Uint32Array(count)
  let index = 0
  const starts = rows.map((row) => {
    const start = index
    const places = placesIn(layout, row)
    for (let column = 0; column < width; column++) {
      const tally = tallies[column]
      const place = typeof places === 'string' ? column : (places[column] ?? -1)
      const type = places === 'unknown' ? CellType.gap : place < 0 ? CellType.empty : grid.typeAt(row, place)
      tally.counts[type]++
      if (type !== CellType.empty) tally.length = start + 1
      if (type === CellType.number) tally.values[start] = grid.value(row, place)
    }
    const folded = foldedBelow(row)
    if (places === 'in order') folded?.readInto(tallies.slice(0, grid.width(row)), start + 1)
    index += 1 + (folded?.count ?? 0)
    for (let at = start, end = index, line = grid.line(row); at < end; at++) lines[at] = line++
    return start
  })
  return { tallies, lines, starts }
}

export function readLayout(layout: TableLayout): RawTable {
  const { grid, header, title } = layout
  const rows = dataRows(layout)
  const { tallies, lines, starts } = tallyRows(layout, rows)
  function explain(index: number, column: number): string {
    const below = starts.findIndex((start) => start > index)
    const at = (below < 0 ? rows.length : below) - 1
    let place = starts[at]
    for (const cells of grid.foldedBelow(rows[at])?.lines() ?? [])
      if (++place === index) return explainGap(layout, rows[at], column, cells())
    return explainGap(layout, rows[at], column)
  }
  function* listCells(): Generator<string[]> {
    for (const row of rows) {
      yield placesIn(layout, row) === 'in order' ? grid.cells(row) : []
      for (const cells of (row < layout.last && grid.foldedBelow(row)?.lines()) || []) yield cells()
    }
  }
  const kinds = tallies.map(({ counts }) => kindOf(counts))
  const all = [...kinds.keys()]
  const { labels, dates } = gatherTexts(listCells(), lines.length, {
    labels:
      lines.length * all.length > MOST_LABELLED_CELLS
        ? []
        : all.filter((column) => tallies[column].length > 0 && hasFewValues(tallies[column].values)),
    dates: lines.length > MOST_DATED_ROWS ? [] : all.filter((column) => holdsDates({ kind: kinds[column] })),
  })
  const names = header?.names ?? namesByInstrument(grid, layout.first)
  const columns = tallies.map(({ values, length, counts }, column): RawColumn => {
    const name = names[column] ?? ''
    const words = holdsNumbers({ kind: kinds[column] }) ? counts[CellType.text] + counts[CellType.date] : 0
    return {
      name,
      values,
      length: length || lines.length,
      kind: kinds[column],
      labels: labels.get(column),
      dates: dates.get(column),
      unit: unitOf(name, header?.units[column]),
      doubts: words > 0 ? [`text stands in place of ${words} of the numbers. Those rows count as gaps.`] : [],
      explainGap: (index) => explain(index, column),
    }
  })
  if (holdsSideSettings(columns, lines.length)) columns[1].kind = 'text'
  return {
    name: title ?? grid.source.name,
    isStep: title !== undefined,
    columns: withCellUnits(grid, rows, columns),
    lines,
    headerLine: header ? grid.line(header.row) : 0,
    notes: layoutNotes(layout, rows),
    doubts: layoutDoubts(layout),
  }
}
