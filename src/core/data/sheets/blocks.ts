import { Cell } from './cell'
import type { Grid } from './grid'

/** The rows of a grid, from `first` to `last` inclusive, that hold one table's data. */
export interface Block {
  grid: Grid
  first: number
  last: number
  /** The highest row in which its header may be. */
  ceiling: number
}

/** This many rows alike are a pattern, and no accident. */
const RUN = 3

function holdsData(grid: Grid, row: number): boolean {
  if (grid.has(row, Cell.number)) return true
  return !grid.has(row, Cell.text) && grid.filledWidth(row) > 0
}

function holdsNames(grid: Grid, row: number, width: number): boolean {
  const names = grid.cells(row).filter((cell) => cell && !/^[#%]$/.test(cell))
  const isWide = width > 1 && names.length >= Math.max(2, width - 1)
  return isWide && new Set(names).size > 1 && !names.slice(0, width).some((name) => /^[-+.,\d]+$/.test(name))
}

function isTagged(grid: Grid, from: number): boolean {
  const rows = Array.from({ length: RUN }, (_, step) => from + step)
  return rows.every((row) => grid.isLabelled(row) && grid.cells(row)[0] === grid.cells(from)[0])
}

/** Whether `row` looks like the data so far. `numeric` says which columns have held a number or a date. */
function resembles({ grid, first, last }: Block, row: number, numeric: boolean[]): boolean {
  if (!holdsData(grid, row)) return false
  const isSameWidth = grid.width(row) === grid.width(last)
  if (grid.isLabelled(row)) {
    if (numeric[grid.lead(row)]) return false
    if (!grid.isLabelled(last)) return grid.kind(row, numeric.lastIndexOf(true)) === Cell.number
    if (grid.filledWidth(row) === grid.filledWidth(last) || grid.cells(row)[0] === grid.cells(last)[0])
      return true
    return !isTagged(grid, row) && !isTagged(grid, last - RUN + 1)
  }
  if (!grid.isLabelled(last) || grid.lead(row) > grid.lead(last)) return true
  // Numbers below labels end a list of settings, unless both stand under the file's opening header.
  return first === 1 && row === last + 1 && isSameWidth && holdsNames(grid, 0, grid.width(row))
}

/** Whether a change of width at `row` starts another table, rather than being a ragged or a faulty row. */
function changesShape({ grid, first, last }: Block, row: number): boolean {
  const [before, after] = [grid.width(last), grid.width(row)]
  if (before === after || grid.filledWidth(last) === grid.filledWidth(row)) return false
  if (after === grid.width(first) && last > first) return false
  const isUnderHeader = !holdsData(grid, first - 1) && grid.width(first - 1) === Math.max(before, after)
  if (row > last + 1) return true
  if (isUnderHeader) return false
  const extra = grid.kind(after > before ? row : last, Math.min(before, after))
  const lasts = grid.width(row + 1) === after && [after, 0].includes(grid.width(row + 2))
  if (!lasts || extra === Cell.text) return false
  return after > before || (last - first < RUN && (grid.source.isSpaceSeparated || after === 1))
}

/** The next row of the same table. Stray lines on the way stay in it as gaps, so that none is lost unseen. */
function nextRow(block: Block, numeric: boolean[]): number | undefined {
  const { grid, first, last } = block
  if (resembles(block, last + 1, numeric)) return changesShape(block, last + 1) ? undefined : last + 1
  const width = grid.filledWidth(last)
  const strays = new Set<string>()
  let hasBlank = false
  for (let row = last + 1; row < grid.rows; row++) {
    if (resembles(block, row, numeric)) return changesShape(block, row) ? undefined : row
    if (grid.isBlank(row)) hasBlank = true
    else if (grid.isComment(row)) {
      const isNewHeader = grid.isComment(first - 1) && grid.text(row) !== grid.text(first - 1)
      if (hasBlank && isNewHeader && holdsData(grid, row + 1) && holdsNames(grid, row, width))
        return undefined
    } else {
      const text = grid.cells(row).join()
      const repeatsHeader = first > 0 && text === grid.cells(first - 1).join()
      if (hasBlank || repeatsHeader || holdsNames(grid, row, width)) return undefined
      // A block this short is more likely part of a preamble than a table with a fault.
      const isScrap = grid.isLabelled(last) ? last - first < RUN : last === 0
      if (isScrap && !holdsData(grid, row)) return undefined
      const isDamagedRow = grid.width(row) === grid.width(last) && !grid.isLabelled(last)
      if (!isDamagedRow && strays.add(text).size > RUN) return undefined
    }
  }
  return undefined
}

function blockFrom(grid: Grid, first: number, ceiling: number): Block {
  const block = { grid, first, last: first, ceiling }
  const numeric: boolean[] = []
  for (let row: number | undefined = first; row !== undefined; row = nextRow(block, numeric)) {
    block.last = row
    for (let column = 0; column < grid.width(row); column++)
      numeric[column] ||= grid.kind(row, column) === Cell.number || grid.kind(row, column) === Cell.date
  }
  return block
}

/** Every run of rows that holds data, from the top down. Settings with numbers in them make blocks too. */
export function findBlocks(grid: Grid): Block[] {
  const blocks: Block[] = []
  let ceiling = 0
  for (let row = 0; row < grid.rows; row++) {
    if (!holdsData(grid, row)) continue
    const block = blockFrom(grid, row, ceiling)
    blocks.push(block)
    // A lone row with a label may yet turn out to be the next table's header.
    if (block.last > row || !grid.has(row, Cell.text)) ceiling = block.last + 1
    row = block.last
  }
  return blocks
}
