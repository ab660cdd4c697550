import { checkCells } from '../assemble'
import { withRoom } from '../with-room'
import { CellType, isSweepHeading, numberIn, typeOfNonNumber, type NumberStyle } from './cell-type'

/** Gives a row's text back on demand, so that a large file needs no string for each cell. */
interface RowSource {
  /** The sheet's name, or null for a text file. */
  name: string | null
  /** Where only spaces separate cells, an empty one leaves no trace. */
  isSpaceSeparated: boolean
  cells(place: number): string[]
  /** The line as it was written, or a sheet's cells with tabs between them. */
  text(place: number): string
}

/** A column while it is being read. */
export interface Tally {
  values: Float64Array
  /** Of its cells, by type. */
  counts: Uint32Array
  /** Rows down to its last entry. */
  length: number
}

/** Lines that a grid does not hold, since they are just like the row above them. */
export interface FoldedRows {
  count: number
  /** There must be no more tallies than the lines have cells. */
  readInto(tallies: Tally[], first: number): void
  /** For each line in turn, a way to its cells. */
  lines(): Iterable<() => string[]>
}

/** Every row of a text file or a sheet, before any table is found in it. Rows and columns count from 0. */
export class Grid {
  rows = 0
  private values = new Float64Array(0)
  private types = new Uint8Array(0)
  private starts = new Uint32Array(1)
  private lines = new Uint32Array(0)
  private places = new Uint32Array(0)
  private comments = new Uint8Array(0)
  private readonly folds = new Map<number, FoldedRows>()

  constructor(
    readonly source: RowSource,
    readonly style: NumberStyle,
  ) {}

  /** `place` is what the source needs to find the row again. */
  add(cells: (string | number)[], line: number, place: number): void {
    // A line such as "Cycle 2" only heads the rows below it.
    if (isSweepHeading(cells)) return this.addComment(line, place)
    const row = this.rows++
    let at = this.starts[row]
    checkCells(Math.max(row, at))
    this.values = withRoom(this.values, at + cells.length)
    this.types = withRoom(this.types, at + cells.length)
    for (const cell of cells) {
      const value = typeof cell === 'number' ? cell : numberIn(cell, this.style)
      this.values[at] = value
      this.types[at++] = Number.isNaN(value) ? typeOfNonNumber(String(cell)) : CellType.number
    }
    this.starts = withRoom(this.starts, row + 2)
    this.lines = withRoom(this.lines, row + 1)
    this.places = withRoom(this.places, row + 1)
    this.starts[row + 1] = at
    this.lines[row] = line
    this.places[row] = place
  }

  addComment(line: number, place: number): void {
    this.comments = withRoom(this.comments, this.rows + 1)
    this.comments[this.rows] = 1
    this.add([], line, place)
  }

  addFolded(rows: FoldedRows): void {
    this.folds.set(this.rows - 1, rows)
  }

  foldedBelow(row: number): FoldedRows | undefined {
    return this.folds.get(row)
  }

  /** How many rows lie from `first` to `last`, with those that are folded away. */
  height(first: number, last: number): number {
    let height = last - first + 1
    for (let row = first; row < last && this.folds.size > 0; row++) height += this.folds.get(row)?.count ?? 0
    return height
  }

  line(row: number): number {
    return this.lines[row]
  }

  /** The first row at or below a line, or `rows` if there is none. */
  rowAt(line: number): number {
    const row = this.lines.subarray(0, this.rows).findIndex((other) => other >= line)
    return row < 0 ? this.rows : row
  }

  /** Counts empty cells too. A blank line or a comment has none. */
  width(row: number): number {
    return row >= 0 && row < this.rows ? this.starts[row + 1] - this.starts[row] : 0
  }

  /** The width without trailing empty cells. */
  filledWidth(row: number): number {
    let width = this.width(row)
    while (width > 0 && this.typeAt(row, width - 1) === CellType.empty) width--
    return width
  }

  typeAt(row: number, column: number): CellType {
    return column < this.width(row) ? (this.types[this.starts[row] + column] as CellType) : CellType.empty
  }

  value(row: number, column: number): number {
    return column < this.width(row) ? this.values[this.starts[row] + column] : NaN
  }

  has(row: number, type: CellType): boolean {
    for (let column = this.width(row) - 1; column >= 0; column--)
      if (this.typeAt(row, column) === type) return true
    return false
  }

  /** The column of the first cell that is not empty. */
  lead(row: number): number {
    let column = 0
    while (column < this.width(row) && this.typeAt(row, column) === CellType.empty) column++
    return column
  }

  /** Whether the row starts with text, as a setting, a tagged row or a row of totals does. */
  isLabelled(row: number): boolean {
    return this.typeAt(row, this.lead(row)) === CellType.text
  }

  isComment(row: number): boolean {
    return this.comments[row] === 1
  }

  isBlank(row: number): boolean {
    return this.filledWidth(row) === 0 && !this.isComment(row)
  }

  cells(row: number): string[] {
    return this.source.cells(this.places[row])
  }

  text(row: number): string {
    return this.source.text(this.places[row])
  }
}
