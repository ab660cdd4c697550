import { isTinyBeside, largestFirst } from '../found'
import { findBlocks, type Block } from './blocks'
import { CellType } from './cell-type'
import type { Grid } from './grid'
import { layOut, layOutAll, type TableLayout } from './layout'

const LONGEST_SETTINGS_LIST = 200

const heightOf = ({ grid, first, last }: Block) => grid.height(first, last)

function filledRows(block: Block): number[] {
  const rows = Array.from({ length: block.last - block.first + 1 }, (_, index) => block.first + index)
  return rows.filter((row) => block.grid.width(row) > 0)
}

function hasNumberCell({ grid, first, last }: Block): boolean {
  for (let row = first; row <= last; row++) if (grid.has(row, CellType.number)) return true
  return false
}

/** Each row of a list of settings has a label, and hardly two have the same. */
function looksLikeSettings(block: Block): boolean {
  if (heightOf(block) > LONGEST_SETTINGS_LIST) return false
  const { grid } = block
  const rows = filledRows(block)
  if (!rows.every((row) => grid.isLabelled(row))) return false
  const wordsOf = (row: number) =>
    grid.cells(row).filter((_, column) => grid.typeAt(row, column) === CellType.text)
  return 2 * new Set(rows.map((row) => wordsOf(row).join())).size > rows.length || rows.length < 3
}

/** Settings come before their data, and seldom have both a header and rows of one width. */
function isLabelledTable(block: Block, data: Block[]): boolean {
  const { grid, first } = block
  const isEven = filledRows(block).every((row) => grid.filledWidth(row) === grid.filledWidth(first))
  const isPreamble = data.some((other) => other.grid === grid && other.first > first)
  return isEven && !isPreamble && layOut(block).header !== undefined
}

function dataBlocks(grids: Grid[]): Block[] {
  const blocks = grids.flatMap(findBlocks).filter(hasNumberCell)
  const isSure = blocks.map((block) => !looksLikeSettings(block))
  const sure = blocks.filter((_, index) => isSure[index])
  const tallest = sure.reduce((most, block) => Math.max(most, heightOf(block)), 0)
  const hasOnlyScraps = tallest < 3 && sure.every((block) => !layOut(block).header)
  return blocks.filter(
    (block, index) =>
      isSure[index] || (heightOf(block) > tallest && (hasOnlyScraps || isLabelledTable(block, sure))),
  )
}

/** Whether two tables are sweeps of one measurement. */
export function haveSameColumns(one: TableLayout, other: TableLayout): boolean {
  const names = ({ header }: TableLayout) => header?.names.join()
  return one.grid === other.grid && one.width === other.width && names(one) === names(other)
}

function isRival(other: TableLayout, main: TableLayout): boolean {
  // What may be a severed piece of the main table is a rival however small it is.
  const later = other.first > main.first ? other : main
  const isSameShape = other.grid === main.grid && other.width === main.width
  if (isSameShape && !later.header) return true
  if (haveSameColumns(other, main)) return true
  const height = heightOf(other)
  return (
    !isTinyBeside(height, heightOf(main)) &&
    (other.header !== undefined || height > 2 || height === heightOf(main))
  )
}

/** The longest table, then its `rivals`, which the user may equally mean, then the minor tables. */
export function rankTables(grids: Grid[]): { layouts: TableLayout[]; rivals: number } {
  const [main, ...others] = largestFirst(layOutAll(dataBlocks(grids)), heightOf)
  if (!main) return { layouts: [], rivals: 0 }
  const rivals = others.filter((other) => isRival(other, main))
  const minor = others.filter((other) => !isRival(other, main) && heightOf(other) > 1)
  return { layouts: [main, ...rivals, ...minor], rivals: rivals.length }
}
