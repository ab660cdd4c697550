import { CellType, STEP_HEADING } from './cell-type'
import type { Grid } from './grid'

/** This many rows alike are a pattern, and no accident. */
export const RUN = 3

export function holdsData(grid: Grid, row: number): boolean {
  if (grid.has(row, CellType.number)) return true
  return !grid.has(row, CellType.text) && grid.filledWidth(row) > 0
}

/** Whether the row could head a table of `width` columns. One word repeated, such as ERR, could not. */
export function holdsNames(grid: Grid, row: number, width: number): boolean {
  const names = grid.cells(row).filter((cell) => cell && !/^[#%]$/.test(cell))
  const isWide = width > 1 && names.length >= Math.max(2, width - 1)
  return isWide && new Set(names).size > 1 && !names.slice(0, width).some((name) => /^[-+.,\d]+$/.test(name))
}

/** Whether `count` rows from `from` on start with the same word. */
export function isTagged(grid: Grid, from: number, count: number): boolean {
  const rows = Array.from({ length: count }, (_, step) => from + step)
  return rows.every((row) => grid.isLabelled(row) && grid.cells(row)[0] === grid.cells(from)[0])
}

export function opensFile(grid: Grid, row: number): boolean {
  for (let above = row - 1; above >= 0; above--) if (!grid.isBlank(above)) return false
  return row >= 0
}

/** A file's first row is its header, even with numbers in it, if it has a word over a number: "0,x,y". */
export function isOpeningHeader(grid: Grid, row: number): boolean {
  if (!opensFile(grid, row) || grid.width(row) !== grid.width(row + 1)) return false
  if (!holdsData(grid, row)) return true
  return grid
    .cells(row)
    .some(
      (_, column) =>
        grid.typeAt(row, column) === CellType.text && grid.typeAt(row + 1, column) === CellType.number,
    )
}

export const startsStep = (grid: Grid, row: number) =>
  grid.isComment(row) && STEP_HEADING.test(grid.text(row))
