import { stackTables, type Table } from '../results/tables'
import type { FigurePage, PagePanel } from './document'
import { drawPage } from './page'
import { plottedMarks } from './plotted-numbers'
import { type FigureInputs, sourceKindOf } from './source-registry'

async function listPanel({ source, settings }: PagePanel, inputs: FigureInputs): Promise<Table> {
  const kind = sourceKindOf(source)
  return (
    kind.listPlotted?.(source, settings, inputs) ??
    plottedMarks((await kind.draw(source, settings, inputs)).figure)
  )
}

/** The numbers that a page shows. With several panels, the first column has their letters. */
export async function listPageNumbers(page: FigurePage, inputs: FigureInputs): Promise<Table> {
  if (page.panels.length === 1) return listPanel(page.panels[0], inputs)
  const { panels } = await drawPage(page, inputs)
  const parts = []
  for (const [p, panel] of page.panels.entries())
    parts.push({ name: panels[p].letters.slice(1, -1), table: await listPanel(panel, inputs) })
  return stackTables(parts, 'panel')
}

/** The table to read beside a page. That of a lone source also has what is not drawn. */
export function tabulatePage(page: FigurePage, inputs: FigureInputs): Promise<Table> {
  const lone = page.panels.length === 1 && page.panels[0].source
  return lone ? sourceKindOf(lone).tabulate(lone, inputs) : listPageNumbers(page, inputs)
}
