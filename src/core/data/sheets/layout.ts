import type { ImportSettings } from '../import-settings'
import { Unreadable } from '../unreadable'
import type { Block } from './blocks'
import { CellType } from './cell-type'
import { findHeader, type Header } from './header'

/** A block with its header and its width settled. */
export interface TableLayout extends Block {
  header?: Header
  width: number
  /** A row of the usual width. */
  model: number
  /** Rows within the block that belong to no sweep, each from `from` up to but not including `to`. */
  interludes: [from: number, to: number][]
}

const ROWS_SAMPLED = 200

function usualRow({ grid, first, last }: Block): number {
  const rowsByWidth = new Map<number, number[]>()
  for (let row = first; row <= Math.min(last, first + ROWS_SAMPLED); row++) {
    const width = grid.filledWidth(row)
    if (!grid.has(row, CellType.number)) continue
    if (!rowsByWidth.get(width)?.push(row)) rowsByWidth.set(width, [row])
  }
  const [usual = first] = [...rowsByWidth.values()].sort((a, b) => b.length - a.length)[0] ?? []
  return grid.filledWidth(usual) > grid.filledWidth(first) ? usual : first
}

function givenHeaderRow({ grid, first }: Block, headerLine?: number): number | undefined {
  if (!headerLine) return undefined
  const row = grid.rowAt(headerLine)
  if (row < first) return row
  throw new Unreadable(
    `has its data from line ${grid.line(first)}, so line ${headerLine} cannot be the header. Change the import setting "headerLine" or "firstLine".`,
  )
}

export function layOut(block: Block, headerLine?: number): TableLayout {
  const { grid, first, last } = block
  const model = usualRow(block)
  const usual = grid.filledWidth(model)
  const header = headerLine === 0 ? undefined : findHeader(block, usual, givenHeaderRow(block, headerLine))
  const room = Math.max(grid.width(model), header?.names.length ?? 0)
  let width = Math.max(usual, (header?.names ?? []).map(Boolean).lastIndexOf(true) + 1)
  for (let row = first; row <= last && width < room; row++)
    width = Math.max(width, Math.min(room, grid.filledWidth(row)))
  return { ...block, header, width, model, interludes: [] }
}

/** The block with the lines that the settings give. Its other end stays, if that leaves any rows. */
export function withGivenLines(block: Block, { firstLine, lastLine, headerLine }: ImportSettings): Block {
  const { grid } = block
  let first = firstLine ? grid.rowAt(firstLine) : block.first
  if (!firstLine && headerLine) first = Math.max(first, grid.rowAt(headerLine + 1))
  let last = lastLine ? grid.rowAt(lastLine + 1) - 1 : first > block.last ? grid.rows - 1 : block.last
  while (first <= last && grid.width(first) === 0) first++
  while (first <= last && grid.filledWidth(last) === 0) last--
  if (first > last)
    throw new Unreadable(
      `has no data between the chosen lines; it ends on line ${grid.line(grid.rows - 1)}. Change the import setting "firstLine", "lastLine" or "headerLine".`,
    )
  return { grid, first, last, ceiling: first < block.ceiling ? 0 : block.ceiling }
}
