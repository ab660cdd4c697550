// A figure as a document: a page of panels, each with its own source and settings.
import { mean } from '../base'
import type { FigureSettings, PageSettings } from '../study/figure-settings'
import { INK } from './colors'
import { letterAt, type Figure, type Panel } from './figure'
import { sourceKindOf, type FigureInputs } from './source-registry'
import type { FigureSource, FigureView } from './sources'

/** A source with several plots, such as a map for each metric, fills several places on the page. */
export interface PagePanel {
  source: FigureSource
  settings: FigureSettings
}

export interface FigurePage {
  panels: PagePanel[]
  settings: PageSettings
  /** The most plots in a row. By default a lone source chooses, and several make two columns. */
  columns?: number
}

export function pageOf({ source, settings }: PagePanel): FigurePage {
  return { panels: [{ source, settings }], settings }
}

export function withPanelTitles(figure: Figure, { panelTitles = {} }: FigureSettings): Figure {
  const retitled = (panel: Panel): Panel => ({
    ...panel,
    title: Object.hasOwn(panelTitles, panel.key) ? panelTitles[panel.key] : panel.title,
    inset: panel.inset && retitled(panel.inset),
  })
  return { ...figure, panels: figure.panels.map(retitled) }
}

/** Joins figures. What they do not all say alike, a legend or a caption, is headed by the letters that it is about. */
function joinFigures(figures: Figure[]): Figure {
  let count = 0
  const parts = figures.map((figure) => {
    const panels = figure.panels.map((panel) => ({ ...panel, letter: letterAt(count++) }))
    const ends = new Set([panels[0].letter, panels[panels.length - 1].letter])
    return { ...figure, panels, letters: `(${[...ends].join('–')})` }
  })
  const isShared = (key: 'legend' | 'caption') =>
    new Set(parts.map((part) => JSON.stringify(part[key]))).size === 1
  return {
    panels: parts.flatMap(({ panels }) => panels),
    legend: isShared('legend')
      ? parts[0].legend
      : parts.flatMap(({ letters, legend }) =>
          legend.length > 0 ? [{ name: letters, color: INK }, ...legend] : [],
        ),
    columns: 2,
    aspect: mean(parts.map(({ aspect }) => aspect)),
    caption: isShared('caption')
      ? parts[0].caption
      : parts.map(({ letters, caption }) => `${letters} ${caption}`).join(' '),
    findings: parts.flatMap(({ letters, findings = [] }) =>
      findings.map((finding) => `${letters} ${finding}`),
    ),
  }
}

/** Gives the page as marks, ready for `drawing/`. A page with one source also has that source's choices. */
export async function drawPage({ panels, columns }: FigurePage, inputs: FigureInputs): Promise<FigureView> {
  const views: FigureView[] = []
  for (const { source, settings } of panels) {
    const { figure, layout } = await sourceKindOf(source).draw(source, settings, inputs)
    views.push({ figure: withPanelTitles(figure, settings), layout })
  }
  const view = views.length === 1 ? views[0] : { figure: joinFigures(views.map(({ figure }) => figure)) }
  return { ...view, figure: { ...view.figure, columns: columns ?? view.figure.columns } }
}
