import { CellType } from './cell-type'
import type { Grid } from './grid'
import { holdsData, holdsNames, isOpeningHeader, isTagged, RUN, startsStep } from './row-shapes'

/** The rows of a grid, from `first` to `last` inclusive, that hold one table's data. */
export interface Block {
  grid: Grid
  first: number
  last: number
  /** The highest row in which its header may be. */
  ceiling: number
}

/** What each column of a block has held so far. A date counts as numeric. */
interface Seen {
  numeric: boolean[]
  text: boolean[]
  /** Under a file's opening header, rows of the right width need less to count as data. */
  isPlainFile: boolean
}

const isNumeric = (type: CellType) => type === CellType.number || type === CellType.date

/** Whether one of two labelled rows belongs to a run with a common tag, and the other is a lone setting. */
function crossesTagEdge(grid: Grid, last: number, row: number): boolean {
  if (grid.cells(row)[0] === grid.cells(last)[0]) return false
  const run = grid.filledWidth(row) === grid.filledWidth(last) ? 2 * RUN : RUN
  const starts = isTagged(grid, row, run) && !isTagged(grid, last - 1, 2)
  return starts || (isTagged(grid, last - run + 1, run) && !isTagged(grid, row, 2))
}

/** Whether `row` looks like the data so far, rather than like a setting, a header or a row of totals. */
function resembles({ grid, last }: Block, row: number, seen: Seen): boolean {
  if (!holdsData(grid, row)) return false
  const lead = grid.lead(row)
  const isPlainRow = seen.isPlainFile && grid.width(row) === grid.width(last)
  if (!grid.isLabelled(row)) {
    const endsLabels = grid.isLabelled(last) && isNumeric(grid.typeAt(row, grid.lead(last)))
    return !endsLabels || (isPlainRow && (row === last + 1 || seen.numeric[lead]))
  }
  // Text among numbers is a label such as Mean, unless it has a digit, as a serial does, or recurs, as a class does.
  if (seen.numeric[lead])
    return (
      isPlainRow && (seen.text[lead] || /^\S*\d\S*$/.test(grid.cells(row)[lead]) || isTagged(grid, row, RUN))
    )
  if (!grid.isLabelled(last))
    return (
      isPlainRow || seen.text[lead] || grid.typeAt(row, seen.numeric.lastIndexOf(true)) === CellType.number
    )
  return isPlainRow || !crossesTagEdge(grid, last, row)
}

/** Whether a change of width at `row` starts another table, rather than being a ragged or a faulty row. */
function changesShape({ grid, first, last }: Block, row: number): boolean {
  const [before, after] = [grid.width(last), grid.width(row)]
  if (before === after || grid.filledWidth(last) === grid.filledWidth(row)) return false
  if (after === grid.width(first) && last > first) return false
  const isUnderHeader = !holdsData(grid, first - 1) && grid.width(first - 1) === Math.max(before, after)
  if (row > last + 1) return true
  if (isUnderHeader) return false
  // A remark at the end of a row widens it, and so does a fault, but neither lasts.
  const extra = grid.typeAt(after > before ? row : last, Math.min(before, after))
  const lasts = grid.width(row + 1) === after && [after, 0].includes(grid.width(row + 2))
  if (!lasts || extra === CellType.text) return false
  return after > before || (last - first < RUN && (grid.source.isSpaceSeparated || after === 1))
}

/** The next row of the same table. Stray lines on the way stay in it as gaps, so that none is lost unseen. */
function nextRow(block: Block, seen: Seen): number | undefined {
  const { grid, first, last } = block
  if (resembles(block, last + 1, seen)) return changesShape(block, last + 1) ? undefined : last + 1
  const width = grid.filledWidth(last)
  const strays = new Set<string>()
  let hasBlank = false
  for (let row = last + 1; row < grid.rows; row++) {
    if (resembles(block, row, seen)) return changesShape(block, row) ? undefined : row
    if (grid.isBlank(row)) hasBlank = true
    else if (startsStep(grid, row)) return undefined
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
      if (grid.isLabelled(last) && holdsData(grid, row) && isTagged(grid, row, RUN)) return undefined
      const isDamagedRow = grid.width(row) === grid.width(last) && !grid.isLabelled(last)
      if (!isDamagedRow && strays.add(text).size > RUN) return undefined
    }
  }
  return undefined
}

function blockFrom(grid: Grid, first: number, ceiling: number): Block {
  const block = { grid, first, last: first, ceiling }
  const seen: Seen = { numeric: [], text: [], isPlainFile: isOpeningHeader(grid, first - 1) }
  for (let row: number | undefined = first; row !== undefined; row = nextRow(block, seen)) {
    block.last = row
    for (let column = 0; column < grid.width(row); column++) {
      seen.numeric[column] ||= isNumeric(grid.typeAt(row, column))
      seen.text[column] ||= grid.typeAt(row, column) === CellType.text
    }
  }
  return block
}

/** Every run of rows that holds data, from the top down. Settings with numbers in them make blocks too. */
export function findBlocks(grid: Grid): Block[] {
  const blocks: Block[] = []
  let ceiling = 0
  for (let row = 0; row < grid.rows; row++) {
    if (!holdsData(grid, row) || isOpeningHeader(grid, row)) continue
    const block = blockFrom(grid, row, ceiling)
    blocks.push(block)
    // A lone row with a label may yet turn out to be the next table's header.
    if (block.last > row || !grid.has(row, CellType.text)) ceiling = block.last + 1
    row = block.last
  }
  return blocks
}
