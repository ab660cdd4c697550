// Places the title, the legend and the panels on the page. All lengths are in units of the font size.
import { InputError } from '../../base'
import { type LegendSide, pageDefaults, type PageSettings } from '../../study/figure-settings'
import { type Figure, letterAt, type Panel, type XY } from '../figure'
import { typeset } from '../tex-label'
import { type Frame, layOutFrame, type Margins, type Rect } from './frame'
import { layOutAcross, layOutDown, layOutInCorner, type LegendBox, moveLegend } from './legend-layout'
import { LINE_HEIGHT, type MeasureText, withScripts, wrapped } from './text'

export interface PlacedFrame extends Frame {
  plot: Rect
}

export interface PageLayout {
  width: number
  height: number
  title: string[]
  /** Beside the plots. */
  legend: LegendBox
  /** Within plots. */
  cornerLegends: LegendBox[]
  frames: PlacedFrame[]
  /** Of plain text, for placing scripts. */
  measure: MeasureText
}

export const POINTS_PER_MM = 72 / 25.4
export const TITLE_SIZE = 1.15
export const PAGE_EDGE = 0.4
const NARROWEST_CELL = 19
const SMALLEST_PLOT = 4
/** The most of the page that a legend on the right may take. */
const SIDE_LEGEND_SHARE = 0.35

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
        'The labels leave no room for the plots. Use fewer columns, or make the figure larger, or the font smaller.',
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

function headingOf({ title, remark }: Panel, letter?: string): string {
  return [letter && `(${letter})`, [title, remark].filter(Boolean).join(', ')].filter(Boolean).join(' ')
}

export function layOutPage(figure: Figure, settings: PageSettings, measurePlain: MeasureText): PageLayout {
  const { panels, legendSide = 'above' } = figure
  const measure = withScripts(measurePlain)
  const perMm = POINTS_PER_MM / (settings.fontSize ?? pageDefaults.fontSize)
  const width = (settings.width ?? pageDefaults.width) * perMm
  const setHeight = settings.height && settings.height * perMm

  const title = wrapped(typeset(settings.title ?? ''), (width - 2 * PAGE_EDGE) / TITLE_SIZE, measure)
  const belowTitle = PAGE_EDGE + title.length * LINE_HEIGHT * TITLE_SIZE
  const legend =
    legendSide === 'right'
      ? layOutDown(
          figure.legend,
          { width: width * SIDE_LEGEND_SHARE, height: (setHeight ?? Infinity) - belowTitle - 1 },
          measure,
        )
      : layOutAcross(figure.legend, width - 2 * PAGE_EDGE, measure)
  const top = belowTitle + (legendSide === 'above' ? legend.height : 0)
  const bottom = legendSide === 'below' ? legend.height + PAGE_EDGE : 0
  const gridWidth = width - (legendSide === 'right' ? legend.width : 0)

  const fitting = Math.max(1, Math.min(figure.columns, Math.floor(gridWidth / NARROWEST_CELL)))
  const columns = Math.min(settings.columns ?? fitting, panels.length)
  const rows = Math.ceil(panels.length / columns)
  const headings = panels.map((panel, p) => headingOf(panel, panels.length > 1 ? letterAt(p) : undefined))
  const plotHeight = (plotWidth: number, margins: Margins) =>
    setHeight
      ? (setHeight - top - bottom) / rows - margins.top - margins.bottom
      : Math.max(7, plotWidth * figure.aspect)
  const { frames, margins, ...size } = settle(panels, headings, gridWidth / columns, plotHeight, measure)
  const cellHeight = size.height + margins.top + margins.bottom
  const placed = frames.map((frame, p): PlacedFrame => {
    const x = ((p % columns) * gridWidth) / columns + margins.left
    return { ...frame, plot: { ...size, x, y: top + Math.floor(p / columns) * cellHeight + margins.top } }
  })

  const belowGrid = top + rows * cellHeight
  const legendPlaces: Record<LegendSide, XY> = {
    above: [PAGE_EDGE, belowTitle],
    below: [PAGE_EDGE, belowGrid],
    right: [gridWidth, top + Math.min(margins.top, 1)],
  }
  const [legendX, legendY] = legendPlaces[legendSide]
  return {
    width,
    height: Math.max(belowGrid + bottom, legendY + legend.height),
    title,
    legend: moveLegend(legend, legendX, legendY),
    cornerLegends: placed.flatMap(({ panel: { legend: own }, plot }) =>
      own ? [layOutInCorner(own.entries, own.corner, plot, measure)] : [],
    ),
    frames: placed,
    measure: measurePlain,
  }
}
