import { holdsText } from '../column-kinds'
import { type FoundTables, MOST_TABLES } from '../found'
import type { ImportSettings } from '../import-settings'
import { transposed } from '../transpose'
import { Unreadable } from '../unreadable'
import { readLayout } from './columns'
import type { Grid } from './grid'
import { layOut, type TableLayout, withGivenLines } from './layout'
import { haveSameColumns, rankTables } from './ranking'

/** The tables that the settings leave open: the one numbered, or else the one at the given lines. */
function findPlausible(layouts: TableLayout[], rivals: number, settings: ImportSettings): number[] {
  if (settings.table) return [settings.table - 1]
  const all = [...layouts.keys()]
  const from = settings.firstLine ?? settings.headerLine
  const isOneSheet = layouts.every(({ grid }) => grid === layouts[0].grid)
  if (!isOneSheet || !from) return all.slice(0, rivals + 1)
  const inFileOrder = all.sort((a, b) => layouts[a].first - layouts[b].first)
  return [inFileOrder.find((index) => layouts[index].grid.line(layouts[index].last) >= from) ?? 0]
}

/** Lines that span several sweeps with the same header join them, without what stands in between. */
function findInterludes(layout: TableLayout, layouts: TableLayout[]): TableLayout['interludes'] {
  if (!layout.header) return []
  const sweeps = layouts.filter((other) => haveSameColumns(other, layout)).sort((a, b) => a.first - b.first)
  return sweeps.slice(1).map(({ first }, index) => [sweeps[index].last + 1, first])
}

function overridden(layout: TableLayout, layouts: TableLayout[], settings: ImportSettings): TableLayout {
  const block = withGivenLines(layout, settings)
  // Cutting rows from the top of a table does not part it from its header.
  const startsWithin = block.first >= layout.first && block.first <= layout.last
  const keepsHeader = layout.header && startsWithin && settings.headerLine === undefined
  const moved = keepsHeader ? { ...layout, ...block } : layOut(block, settings.headerLine)
  return { ...moved, interludes: findInterludes(layout, layouts).filter(([from]) => from > block.first) }
}

/** The tables in a text file or in the sheets of a workbook. Line settings apply to the chosen one. */
export function tablesInGrids(grids: Grid[], settings: ImportSettings): FoundTables {
  const { layouts, rivals } = rankTables(grids)
  if (layouts.length === 0) return { tables: [], plausible: [] }
  const plausible = findPlausible(layouts, rivals, settings)
  const hasLines = (settings.firstLine ?? settings.lastLine ?? settings.headerLine) !== undefined
  const chosen = plausible.length === 1 ? layouts[plausible[0]] : undefined
  const read = (found: TableLayout) => {
    const layout = hasLines && found === chosen ? overridden(found, layouts, settings) : found
    const table = readLayout(layout)
    if (!settings.transpose) return table
    const { grid } = layout
    const labels = holdsText(table.columns[0])
      ? Array.from(table.lines, (line) => grid.cells(grid.rowAt(line))[0])
      : []
    return transposed(table, labels)
  }
  if (layouts.length <= MOST_TABLES) return { tables: layouts.map(read), plausible }
  if (chosen && settings.firstLine && !settings.table) return { tables: [read(chosen)], plausible: [0] }
  throw new Unreadable(
    `falls into ${layouts.length} tables, over the limit of ${MOST_TABLES}. Check the import setting "separator", or give "firstLine" and "lastLine" and no "table".`,
  )
}
