// Places the title, the legend and the panels on the page. All lengths are in units of the font size.
import { InputError } from '../../base'
import { pageDefaults, type PageSettings } from '../../study/figure-settings'
import { INSET_SHARE, letterAt, type Figure, type LegendEntry, type Panel } from '../figure'
import { layOutFrame, type Frame, type Margins, type Rect } from './frame'
import { LINE_HEIGHT, shortened, wrapped, type MeasureText } from './text'

export interface PlacedFrame extends Frame {
  plot: Rect
}

export interface PageLayout {
  width: number
  height: number
  title: string[]
  legend: (LegendEntry & { x: number; y: number })[]
  frames: PlacedFrame[]
}

export const POINTS_PER_MM = 72 / 25.4
export const TITLE_SIZE = 1.15
export const SWATCH_WIDTH = 1.6
export const SWATCH_GAP = 0.35
export const PAGE_EDGE = 0.4
const LEGEND_GAP = 0.9
const LEGEND_ROW = 1.4
const NARROWEST_CELL = 19
const NARROWEST_WITH_INSET = 44
const SMALLEST_PLOT = 4

function legendRows(entries: LegendEntry[], width: number, measure: MeasureText) {
  const rows: (LegendEntry & { width: number })[][] = []
  const widthOf = (row: { width: number }[]) =>
    row.reduce((sum, at) => sum + at.width + LEGEND_GAP, -LEGEND_GAP)
  for (const entry of entries) {
    const swatch = entry.swatch ? SWATCH_WIDTH + SWATCH_GAP : 0
    const name = shortened(entry.name, width - 2 * PAGE_EDGE - swatch, measure)
    const sized = { ...entry, name, width: swatch + measure(name) }
    const row = rows.at(-1)
    if (row && widthOf([...row, sized]) <= width - 2 * PAGE_EDGE) row.push(sized)
    else rows.push([sized])
  }
  return rows.map((row) =>
    row.map((entry, i) => ({
      ...entry,
      x: (width - widthOf(row)) / 2 + widthOf(row.slice(0, i)) + LEGEND_GAP,
    })),
  )
}

/** Margins depend on the ticks, and ticks on the size of the plot, so the two are settled in turn. */
function settle(
  panels: Panel[],
  headings: string[],
  cellWidth: number,
  plotHeight: (width: number, margins: Margins) => number,
  measure: MeasureText,
) {
  let margins: Margins = { left: 0, right: 0, top: 0, bottom: 0 }
  for (;;) {
    const width = cellWidth - margins.left - margins.right
    const height = plotHeight(width, margins)
    if (width < SMALLEST_PLOT || height < SMALLEST_PLOT)
      throw new InputError(
        'The labels leave no room for the plot. Make the figure larger, or the font smaller.',
      )
    const frames = panels.map((panel, p) => layOutFrame(panel, headings[p], width, height, measure))
    const needed = (side: keyof Margins) =>
      Math.max(margins[side], ...frames.map((frame) => frame.margins[side]))
    const next = {
      left: needed('left'),
      right: needed('right'),
      top: needed('top'),
      bottom: needed('bottom'),
    }
    if (JSON.stringify(next) === JSON.stringify(margins)) return { frames, margins, width, height }
    margins = next
  }
}

function layOutInset({ panel: { inset }, plot }: PlacedFrame, measure: MeasureText): PlacedFrame[] {
  if (!inset) return []
  const room = (_: number, { top, bottom }: Margins) => plot.height * INSET_SHARE - top - bottom
  const { frames, margins, width, height } = settle([inset], [''], plot.width * INSET_SHARE, room, measure)
  const x = plot.x + plot.width - margins.right - width
  return [{ ...frames[0], plot: { x, y: plot.y + margins.top, width, height } }]
}

function headingOf({ title, remark }: Panel, letter?: string): string {
  return [letter && `(${letter})`, [title, remark].filter(Boolean).join(', ')].filter(Boolean).join(' ')
}

export function layOutPage(figure: Figure, settings: PageSettings, measure: MeasureText): PageLayout {
  const perMm = POINTS_PER_MM / (settings.fontSize ?? pageDefaults.fontSize)
  const width = (settings.width ?? pageDefaults.width) * perMm
  // On a narrow page an inset would be too small to read, so it becomes a panel.
  const panels = figure.panels.flatMap((panel) =>
    panel.inset && width < NARROWEST_WITH_INSET
      ? [
          { ...panel, inset: undefined },
          { ...panel.inset, letter: panel.letter && `${panel.letter}′` },
        ]
      : [panel],
  )
  const columns = Math.max(1, Math.min(figure.columns, panels.length, Math.floor(width / NARROWEST_CELL)))
  const rows = Math.ceil(panels.length / columns)

  const title = wrapped(settings.title ?? '', (width - 2 * PAGE_EDGE) / TITLE_SIZE, measure)
  const legendTop = PAGE_EDGE + title.length * LINE_HEIGHT * TITLE_SIZE
  const legend = legendRows(figure.legend, width, measure)
  const top = legendTop + legend.length * LEGEND_ROW

  const headings = panels.map((panel, p) =>
    headingOf(panel, panels.length > 1 ? (panel.letter ?? letterAt(p)) : undefined),
  )
  const plotHeight = (plotWidth: number, margins: Margins) =>
    settings.height
      ? (settings.height * perMm - top) / rows - margins.top - margins.bottom
      : Math.max(7, plotWidth * figure.aspect)
  const { frames, margins, ...size } = settle(panels, headings, width / columns, plotHeight, measure)
  const cellHeight = size.height + margins.top + margins.bottom
  const placed = frames.map((frame, p): PlacedFrame => {
    const x = ((p % columns) * width) / columns + margins.left
    return { ...frame, plot: { ...size, x, y: top + Math.floor(p / columns) * cellHeight + margins.top } }
  })
  return {
    width,
    height: top + rows * cellHeight,
    title,
    legend: legend.flatMap((row, r) =>
      row.map((entry) => ({ ...entry, y: legendTop + (r + 0.5) * LEGEND_ROW })),
    ),
    frames: [...placed, ...placed.flatMap((frame) => layOutInset(frame, measure))],
  }
}
