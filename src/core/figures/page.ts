// Draws a page: each panel from its source, and all of them as one figure.
import { InputError, mean } from '../base'
import { joinFindings } from '../results/findings'
import {
  curveSettingsOf,
  type FigureSettings,
  legendCorners,
  legendSides,
  type PageSettings,
} from '../study/figure-settings'
import { nameByDifferences } from '../study/short-names'
import { INK } from './colors'
import type { FigurePage } from './document'
import { columnsFor, type Figure, type LegendEntry, letterAt } from './figure'
import { scalesOf, shareScales } from './shared-scales'
import { type FigureInputs, sourceKindOf } from './source-registry'
import type { FigureView, PanelChoices, SourceView } from './sources'
import { typeset } from './tex-label'

async function drawSources({ panels, settings: { sharedScales = [] } }: FigurePage, inputs: FigureInputs) {
  let settings = panels.map((panel) => panel.settings)
  const drawAll = async () => {
    const views: SourceView[] = []
    for (const [p, { source }] of panels.entries())
      views.push(await sourceKindOf(source).draw(source, settings[p], inputs))
    return views
  }
  let views = await drawAll()
  // One round agrees on the logarithm, which can change the limits. The next agrees on those.
  for (let round = 0; round < 2 && sharedScales.length > 0; round++) {
    settings = shareScales(
      views.map(({ figure }) => figure),
      settings,
      sharedScales,
    )
    views = await drawAll()
  }
  return views
}

/** Heads the panels of different runs by what sets them apart. */
async function nameRuns({ panels }: FigurePage, figures: Figure[], inputs: FigureInputs) {
  const ofPanels = panels.map(({ source }) => ('runId' in source ? source.runId : undefined))
  const runIds = [...new Set(ofPanels.filter((runId) => runId !== undefined))]
  if (runIds.length < 2) return { figures }
  const runs = await Promise.all(runIds.map((runId) => inputs.results(runId)))
  const { names, alsoDiffering } = nameByDifferences(runs.map(({ study }) => study))
  const named = figures.map((figure, p) => {
    const name = names[runIds.findIndex((runId) => runId === ofPanels[p])]
    return {
      ...figure,
      panels: figure.panels.map((plot) => ({
        ...plot,
        title: [name, plot.title].filter(Boolean).join(': ') || undefined,
      })),
    }
  })
  return { figures: named, alsoDiffering }
}

function labelLegend(legend: LegendEntry[], settings: FigureSettings): LegendEntry[] {
  return legend.flatMap((entry) => {
    const { label } = curveSettingsOf(settings, entry.key ?? entry.name)
    // A lone curve needs no legend, unless its author has named it.
    if (label === undefined) return legend.length === 1 && entry.styling ? [] : [entry]
    return label ? [{ ...entry, name: typeset(label) }] : []
  })
}

/** Applies the user's titles and legend labels, and moves the legend into the first plot if it goes into a corner. */
function applyTexts(figure: Figure, settings: FigureSettings, page: PageSettings): Figure {
  const { panelTitles = {}, legend: place = page.legend } = settings
  const entries = place === 'none' ? [] : labelLegend(figure.legend, settings)
  const corner = legendCorners.find((known) => known === place)
  const panels = figure.panels.map((plot, p) => ({
    ...plot,
    title: Object.hasOwn(panelTitles, plot.key) ? typeset(panelTitles[plot.key]) : plot.title,
    legend: corner && p === 0 && entries.length > 0 ? { corner, entries } : undefined,
  }))
  return { ...figure, panels, legend: corner ? [] : entries }
}

function lettersOf(figures: Figure[]): string[] {
  let count = 0
  return figures.map(({ panels }) => {
    const ends = new Set([letterAt(count), letterAt((count += panels.length) - 1)])
    return `(${[...ends].join('–')})`
  })
}

/** What the figures do not all say alike, a legend or a caption, is headed by the letters that it is about. */
function joinFigures(figures: Figure[], letters: string[]): Figure {
  const isShared = (key: 'legend' | 'caption') =>
    new Set(figures.map((figure) => JSON.stringify(figure[key]))).size === 1
  const panels = figures.flatMap((figure) => figure.panels)
  return {
    panels,
    legend: isShared('legend')
      ? figures[0].legend
      : figures.flatMap(({ legend }, f) =>
          legend.length > 0 ? [{ name: letters[f], color: INK }, ...legend] : [],
        ),
    columns: columnsFor(panels.length),
    aspect: mean(figures.map(({ aspect }) => aspect)),
    caption: isShared('caption')
      ? figures[0].caption
      : figures.map(({ caption }, f) => `${letters[f]} ${caption}`).join(' '),
    findings: joinFindings(figures.map(({ findings = [] }, f) => ({ name: letters[f], findings }))),
  }
}

function choicesOf(figure: Figure, { layout, mask }: SourceView, letters: string): PanelChoices {
  // A close-up comes before its whole plot, which so has the last word on their quantity.
  const scales = new Map(scalesOf(figure).map((roled) => [roled.scale.quantity, roled]))
  const titles = figure.panels.map(({ key, title }) => ({ key, title }))
  return { letters, layout, mask, titles, scales: [...scales.values()], legend: figure.legend }
}

/** Gives the page as marks, ready for `drawing/`, with what can be changed about each panel. */
export async function drawPage(page: FigurePage, inputs: FigureInputs): Promise<FigureView> {
  if (page.panels.length === 0) throw new InputError('This figure has no panels yet. Add a run to it.')
  const views = await drawSources(page, inputs)
  const { figures, alsoDiffering } = await nameRuns(
    page,
    views.map(({ figure }) => figure),
    inputs,
  )
  const letters = lettersOf(figures)
  const parts = figures.map((figure, p) => applyTexts(figure, page.panels[p].settings, page.settings))
  const whole = parts.length === 1 ? parts[0] : joinFigures(parts, letters)
  return {
    figure: {
      ...whole,
      legendSide: legendSides.find((side) => side === page.settings.legend),
      caption: [whole.caption, alsoDiffering].filter(Boolean).join(' '),
    },
    layout: views.length === 1 ? views[0].layout : undefined,
    panels: figures.map((figure, p) => choicesOf(figure, views[p], letters[p])),
  }
}
