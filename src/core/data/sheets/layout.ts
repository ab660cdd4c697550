import { counting, extentOf, groupBy } from '../../base'
import type { ImportSettings } from '../import-settings'
import { Unreadable } from '../unreadable'
import type { Block } from './blocks'
import { CellType, STEP_HEADING } from './cell-type'
import { findHeader, type Header } from './header'
import { startsStep } from './row-shapes'

/** A block with its header and its width settled. */
export interface TableLayout extends Block {
  header?: Header
  /** The name of its step, in a stepped simulation. */
  title?: string
  width: number
  /** A row of the usual width. */
  model: number
  /** Rows within the block that belong to no sweep, each from `from` up to but not including `to`. */
  interludes: [from: number, to: number][]
}

const ROWS_SAMPLED = 200
const FEWEST_TO_JUDGE_BY = 8
/** So many times the spread of a column's readings. */
const FAR_OFF = 3

function usualRow({ grid, first, last }: Block): number {
  const rows = counting(first, Math.min(last, first + ROWS_SAMPLED)).filter((row) =>
    grid.has(row, CellType.number),
  )
  const [usual = first] =
    groupBy(rows, (row) => grid.filledWidth(row)).sort((a, b) => b.length - a.length)[0] ?? []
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

/** Origin writes a row of comments under the names and units. Numbers there, such as temperatures, are no readings. */
function opensWithComments({ grid, first, last, header, width }: TableLayout): boolean {
  if (!header || last - first < FEWEST_TO_JUDGE_BY || grid.has(first, CellType.date)) return false
  const hasUnits = header.units.length > 0
  const leavesFirstEmpty = grid.lead(first) > grid.lead(first + 1)
  const isFarOff = (column: number) => {
    const below = counting(first + 1, Math.min(last, first + ROWS_SAMPLED)).map((row) =>
      grid.value(row, column),
    )
    const [[low, high], value] = [extentOf(below), grid.value(first, column)]
    return Number.isNaN(value) || Math.max(low - value, value - high) > FAR_OFF * (high - low)
  }
  if (!hasUnits && !leavesFirstEmpty) return false
  return (hasUnits && leavesFirstEmpty) || (width > 1 && counting(0, width - 1).every(isFarOff))
}

/** Lays out the blocks of a file, in order. The runs of a stepped simulation share the header above the first. */
export function layOutAll(blocks: Block[]): TableLayout[] {
  let previous: TableLayout | undefined
  return blocks.map((block) => {
    const { grid, first } = block
    const layout = layOut(block)
    if (startsStep(grid, first - 1)) {
      layout.title = grid
        .text(first - 1)
        .replace(STEP_HEADING, '')
        .replace(/\s+/g, ' ')
        .trim()
      if (previous?.title !== undefined && previous.width === layout.width) layout.header ??= previous.header
    }
    previous = layout
    return opensWithComments(layout)
      ? { ...layout, first: first + 1, model: Math.max(layout.model, first + 1) }
      : layout
  })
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
