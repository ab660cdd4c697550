import { stackedHeader } from './alignment'
import type { Block } from './blocks'
import { CellType } from './cell-type'
import { opensFile, startsStep } from './row-shapes'
import { isUnitRow } from './units'

export interface Header {
  /** The row of the names. */
  row: number
  /** The last row of names or units. */
  lastRow: number
  names: string[]
  units: string[]
}

/** Names, units, comments and rules: how many lines a header may take. */
const TALLEST = 6
const COMMENT_MARK = /^\s*(?:[#%!]+|\/\/)\s*/
/** The ways in which a header may be separated when its data are not. Some keep "I (A)" or "± sigma" whole. */
const OTHER_SEPARATORS = [/\t/, /;/, /,/, /\s{2,}/, /\s+(?![\s([])/, /(?<!±|\+\/-|\s)\s+(?![\s([])/, /\s+/]

const isWordy = (cell: string) => /[\p{L}#%°]/u.test(cell) && !/^[-+.,\d]+e[-+]?\d+$/i.test(cell)
const unquoted = (cell: string) => cell.trim().replace(/^"(.*)"$/, '$1')

/** The row's cells, split in whichever way gives one for each of `width` columns. */
function cellsFor(block: Block, row: number, width: number): string[] {
  const { grid, first } = block
  const { isSpaceSeparated } = grid.source
  const own = grid.cells(row)
  const isCommentedOut = grid.isComment(row) && !/^[#%!/]*$/.test(own[0])
  if (isCommentedOut && !isSpaceSeparated && opensFile(grid, row) && own.length >= width)
    return own.with(0, own[0].replace(COMMENT_MARK, ''))
  // A mark is a name where it heads a column.
  const isNames = !grid.isComment(row) || (!isCommentedOut && width > 1 && own.length === width)
  if (!isSpaceSeparated && isNames && own.length >= width) return own
  if (isSpaceSeparated && !grid.isComment(row) && own.length === width)
    return own.slice(0, -1).every((cell) => /[,;]$/.test(cell))
      ? own.map((cell) => cell.replace(/[,;]$/, ''))
      : own
  const line = grid.isComment(row) ? grid.text(row).replace(COMMENT_MARK, '') : grid.text(row)
  const splits = OTHER_SEPARATORS.map((separator) => line.trim().split(separator).map(unquoted))
  const fitting = splits.find((cells) => cells.length === width)
  if (fitting) return fitting
  // Tabs that only indent or pad the data leave empty columns, which the header passes over.
  const filled = grid.cells(first).map(Boolean)
  const isEven = grid.width(first) === grid.width(block.last)
  if (isEven && own.length > 1 && own.length === filled.filter(Boolean).length && !grid.isComment(row)) {
    const names = [...own]
    return filled.map((isFilled) => (isFilled && names.shift()) || '')
  }
  // The column of row names or tags often has no name of its own.
  if (grid.isLabelled(first) && own.length === width - 1) return ['', ...own]
  return isSpaceSeparated || grid.isComment(row) ? [] : own
}

/** Whether the cells could name the columns that hold numbers. */
function namesColumns(block: Block, row: number, cells: string[], width: number): boolean {
  const { grid, first } = block
  if (cells.length < width) return false
  if (opensFile(grid, row) && row === first - 1) return true
  const over = cells.filter((_, column) => grid.typeAt(first, column) === CellType.number)
  const words = over.filter(isWordy).length
  // Numbered channels make a header too, as in "time,1,2,3".
  const isComplete = cells.length === width && cells.every(Boolean) && (width > 2 || opensFile(grid, row))
  const isNext = row === first - 1 || (row === first - 2 && isUnitRow(grid.cells(row + 1)))
  if (isComplete && isNext && words > 0) return true
  const isSetting =
    /[:=]$/.test(cells[0]) ||
    /^[:=]/.test(cells[1]) ||
    over.some((cell) => /^[-+]?[.,]?\d[-+.,:/\de]*$/i.test(cell))
  // A title fills the first cell only. Names may leave the first cell empty, over an index.
  return !isSetting && words >= Math.max(1, Math.min(cells[0] ? over.length : over.length - 1, 2))
}

function rowsAbove({ grid, first, ceiling }: Block): number[] {
  const rows: number[] = []
  for (let row = first - 1; row >= ceiling && rows.length < TALLEST; row--) {
    if (startsStep(grid, row)) continue
    if (!grid.isBlank(row)) rows.push(row)
    // In a sheet or a file saved from one, an empty row of units or comments may lie within the header.
    else if (grid.width(row) === 0 && rows.some((below) => isWordy(grid.text(below)))) break
  }
  return rows
}

function separatedHeader(block: Block, rows: number[], width: number): Header | undefined {
  const lines = rows.map((row) => {
    const cells = cellsFor(block, row, width)
    return { row, cells, fits: namesColumns(block, row, cells, width) }
  })
  const unitsAt = lines.findIndex(
    ({ cells }, index) => index < 3 && isUnitRow(cells.slice(0, width)) && lines[index + 1]?.fits,
  )
  const fitting = lines.filter(({ fits }) => fits)
  // A comment between the header and the data may have the right number of words by chance.
  const nearest = fitting.find(
    ({ row }) => !block.grid.isComment(row) && row === rows.find((other) => !block.grid.isComment(other)),
  )
  const chosen = unitsAt >= 0 ? lines[unitsAt + 1] : (nearest ?? fitting[0])
  if (!chosen) return undefined
  const units = lines[unitsAt] ?? { row: chosen.row, cells: [] }
  return { row: chosen.row, lastRow: units.row, names: chosen.cells, units: units.cells }
}

/** The names and units above a block of `width` columns. `givenRow` overrides the search. */
export function findHeader(block: Block, width: number, givenRow?: number): Header | undefined {
  const { grid, first } = block
  const rows = rowsAbove(block)
  const separated = separatedHeader(block, rows, width)
  const isLinedUp = (row: number) => grid.source.isSpaceSeparated || grid.cells(row).length === 1
  const stacked =
    width > 1 && rows.length > 0 && isLinedUp(rows[0])
      ? stackedHeader(
          rows.map((row) => grid.text(row)),
          grid.text(first),
        )
      : undefined
  const isStacked = stacked?.names.length === width && (stacked.height > 1 || !separated)
  const found = isStacked ? { ...stacked, row: rows[stacked.height - 1], lastRow: rows[0] } : separated
  if (givenRow === undefined || found?.row === givenRow) return found
  const names = cellsFor(block, givenRow, width)
  const below = givenRow + 1 < first ? cellsFor(block, givenRow + 1, width) : []
  return {
    row: givenRow,
    lastRow: isUnitRow(below) ? givenRow + 1 : givenRow,
    names: names.length > 0 ? names : grid.cells(givenRow),
    units: isUnitRow(below) ? below : [],
  }
}
