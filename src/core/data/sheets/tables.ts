import { largestFirst, MOST_TABLES, type FoundTables } from '../found'
import type { ImportSettings } from '../import-settings'
import { Unreadable } from '../unreadable'
import { findBlocks, type Block } from './blocks'
import { Cell } from './cell'
import { readLayout } from './columns'
import type { Grid } from './grid'
import { layOut, withGivenLines, type Layout } from './layout'

const LONGEST_SETTINGS_LIST = 200
const LONGEST_TINY_TABLE = 20

const heightOf = ({ first, last }: Block) => last - first + 1

function holdsNumbers({ grid, first, last }: Block): boolean {
  for (let row = first; row <= last; row++) if (grid.has(row, Cell.number)) return true
  return false
}

/** Each row of a list of settings has a label, and hardly two have the same. */
function listsSettings(block: Block): boolean {
  const { grid, first, last } = block
  if (heightOf(block) > LONGEST_SETTINGS_LIST) return false
  const labels = new Set<string>()
  for (let row = first; row <= last; row++) {
    if (grid.width(row) === 0) continue
    if (!grid.isLabelled(row)) return false
    labels.add(
      grid
        .cells(row)
        .filter((_, column) => grid.kind(row, column) === Cell.text)
        .join(),
    )
  }
  return 2 * labels.size > heightOf(block) || heightOf(block) < 3
}

/** A block that may be a severed piece of the main table is a rival however small it is. */
function isRival(other: Layout, main: Layout): boolean {
  const names = ({ header }: Layout) => header?.names.join()
  if (other.grid === main.grid && other.width === main.width) {
    const later = other.first > main.first ? other : main
    if (!later.header || names(other) === names(main)) return true
  }
  const height = heightOf(other)
  const isTiny = height <= LONGEST_TINY_TABLE && 5 * height <= heightOf(main)
  return !isTiny && (other.header !== undefined || height > 2 || height === heightOf(main))
}

function rankedLayouts(grids: Grid[]): { layouts: Layout[]; rivals: number } {
  const blocks = grids.flatMap(findBlocks).filter(holdsNumbers)
  const data = blocks.filter((block) => !listsSettings(block))
  const tallest = data.reduce((most, block) => Math.max(most, heightOf(block)), 0)
  // Labelled rows are the data themselves when the file holds nothing more substantial.
  const isData = new Set(data)
  const kept = blocks.filter((block) => isData.has(block) || (tallest < 3 && heightOf(block) > tallest))
  if (kept.length > MOST_TABLES)
    throw new Unreadable(
      `falls into ${kept.length} tables, over the limit of ${MOST_TABLES}. Check the import setting "separator", or give "firstLine" and "lastLine".`,
    )
  const [main, ...others] = largestFirst(kept, heightOf).map((block) => layOut(block))
  if (!main) return { layouts: [], rivals: 0 }
  const rivals = others.filter((other) => isRival(other, main))
  const minor = others.filter((other) => !rivals.includes(other) && heightOf(other) > 1)
  return { layouts: [main, ...rivals, ...minor], rivals: rivals.length }
}

/** The tables that the settings leave open: the one numbered, or else the one at the given lines. */
function plausibleOf(layouts: Layout[], rivals: number, settings: ImportSettings): number[] {
  if (settings.table) return [settings.table - 1]
  const all = layouts.map((_, index) => index)
  const from = settings.firstLine ?? (settings.headerLine || undefined)
  const isOneSheet = layouts.every(({ grid }) => grid === layouts[0].grid)
  if (!isOneSheet || from === undefined) return all.slice(0, rivals + 1)
  const inFileOrder = all.sort((a, b) => layouts[a].first - layouts[b].first)
  return [inFileOrder.find((index) => layouts[index].grid.line(layouts[index].last) >= from) ?? 0]
}

function overridden(layout: Layout, settings: ImportSettings): Layout {
  const block = withGivenLines(layout, settings)
  const { header, first, last } = layout
  // Cutting rows from the top of a table does not part it from its header.
  const keepsHeader =
    header && block.first >= first && block.first <= last && settings.headerLine === undefined
  return keepsHeader ? { ...layout, ...block } : layOut(block, settings.headerLine)
}

/** The tables in a text file or in the sheets of a workbook. Line settings apply to the chosen one. */
export function tablesInGrids(grids: Grid[], settings: ImportSettings): FoundTables {
  const { firstLine, lastLine, headerLine, table } = settings
  if (firstLine && lastLine && grids.length === 1 && !table) {
    const [grid] = grids
    const blocks = findBlocks(grid)
    const around = blocks.find(({ last }) => grid.line(last) >= firstLine)
    const block = around ?? { grid, first: 0, last: grid.rows - 1, ceiling: 0 }
    return { tables: [readLayout(overridden(layOut(block), settings))], plausible: [0] }
  }
  const { layouts, rivals } = rankedLayouts(grids)
  const plausible = layouts.length > 0 ? plausibleOf(layouts, rivals, settings) : []
  const hasLines = (firstLine ?? lastLine ?? headerLine) !== undefined
  const tables = layouts.map((layout, index) =>
    readLayout(
      hasLines && plausible.length === 1 && plausible[0] === index ? overridden(layout, settings) : layout,
    ),
  )
  return { tables, plausible }
}
