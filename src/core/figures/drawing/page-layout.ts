// Places the title, the legend, the panels and the key on the page. All lengths are in units of the font size.
import { counting, InputError } from '../../base'
import { type LegendSide, pageDefaults, type PageSettings } from '../../study/figure-settings'
import { INK } from '../colors'
import { type Figure, letterAt, type XY } from '../figure'
import { typeset } from '../tex-label'
import { isCrowded } from './frame'
import { type GridRoom, layOutGrid, type PlacedFrame } from './grid'
import {
  layOutAcross,
  layOutDown,
  layOutInCorner,
  layOutList,
  type LegendBox,
  moveLegend,
} from './legend-layout'
import { hasNames, keyAt, withKeys } from './names'
import { LINE_HEIGHT, type MeasureText, withScripts, wrapped } from './text'

export interface PageLayout {
  width: number
  height: number
  title: string[]
  /** Beside the plots. */
  legend: LegendBox
  /** Within plots. */
  cornerLegends: LegendBox[]
  /** At the foot of the page: the names that had no room on their axes. */
  key: LegendBox
  frames: PlacedFrame[]
  /** Of plain text, for placing scripts. */
  measure: MeasureText
}

export const POINTS_PER_MM = 72 / 25.4
export const TITLE_SIZE = 1.15
export const PAGE_EDGE = 0.4
const NARROWEST_CELL = 19
/** The most of the page that a legend on the right may take. */
const SIDE_LEGEND_SHARE = 0.35

/** One way to fill the page. */
interface Plan extends Pick<GridRoom, 'columns' | 'nameLines'> {
  figure: Figure
  /** The names that keys stand for. */
  key: string[]
}

/** Gives keys to the names of these panels. */
function keying(plan: Plan, crowded: number[]): Plan {
  return crowded.reduce((at, p) => {
    const { panel, key } = withKeys(at.figure.panels[p], at.key)
    return { ...at, key, figure: { ...at.figure, panels: at.figure.panels.with(p, panel) } }
  }, plan)
}

/** Takes a legend out of its panel, and adds it to that of the page. */
function movingLegend(plan: Plan, p: number): Plan {
  const { panels, legend } = plan.figure
  const heading = panels.length > 1 ? [{ name: `(${letterAt(p)})`, color: INK }] : []
  const figure = {
    ...plan.figure,
    panels: panels.with(p, { ...panels[p], legend: undefined }),
    legend: [...legend, ...heading, ...panels[p].legend!.entries],
  }
  return { ...plan, figure }
}

/** Moves out of the panels what has no room there. Nothing if the plots still have none. */
function arrange(
  plan: Plan,
  page: { width: number; height?: number; title: string[] },
  measure: MeasureText,
): Omit<PageLayout, 'measure'> | undefined {
  const { figure, columns, nameLines } = plan
  const { panels, legendSide = 'above' } = figure
  const { width, height, title } = page
  const belowTitle = PAGE_EDGE + title.length * LINE_HEIGHT * TITLE_SIZE
  const keyEntries = plan.key.map((name, place) => ({ name: `${keyAt(place)} ${name}`, color: INK }))
  const key = layOutList(keyEntries, width - 2 * PAGE_EDGE, measure)
  const keyHeight = keyEntries.length > 0 ? key.height + PAGE_EDGE : 0
  const aboveKey = height && height - keyHeight
  const legend =
    legendSide === 'right'
      ? layOutDown(
          figure.legend,
          { width: width * SIDE_LEGEND_SHARE, height: (aboveKey ?? Infinity) - belowTitle - 1 },
          measure,
        )
      : layOutAcross(figure.legend, width - 2 * PAGE_EDGE, measure)
  const top = belowTitle + (legendSide === 'above' ? legend.height : 0)
  const bottom = legendSide === 'below' ? legend.height + PAGE_EDGE : 0
  const gridWidth = width - (legendSide === 'right' ? legend.width : 0)
  const room = { top, width: gridWidth, height: aboveKey && aboveKey - top - bottom, columns, nameLines }
  const grid = layOutGrid(figure, room, measure)

  const crowded = [...panels.keys()].filter((p) => (grid ? isCrowded(grid.frames[p]) : hasNames(panels[p].y)))
  if (crowded.length > 0) return arrange(keying(plan, crowded), page, measure)
  if (!grid) return undefined
  const inCorners = grid.frames.map(
    ({ panel: { legend: own }, plot }) => own && layOutInCorner(own.entries, own.corner, plot, measure),
  )
  const tooLarge = [...panels.keys()].filter((p) => panels[p].legend && !inCorners[p])
  if (tooLarge.length > 0) return arrange(tooLarge.reduce(movingLegend, plan), page, measure)

  const belowGrid = top + grid.height
  const legendPlaces: Record<LegendSide, XY> = {
    above: [PAGE_EDGE, belowTitle],
    below: [PAGE_EDGE, belowGrid],
    right: [gridWidth, top + 1],
  }
  const [legendX, legendY] = legendPlaces[legendSide]
  const keyY = Math.max(belowGrid + bottom, legendY + legend.height)
  return {
    width,
    height: keyY + keyHeight,
    title,
    legend: moveLegend(legend, legendX, legendY),
    cornerLegends: inCorners.filter((box) => box !== undefined),
    key: moveLegend(key, (width - key.width) / 2, keyY),
    frames: grid.frames,
  }
}

/** The page keeps its width. Where its texts need room, it takes fewer columns and grows taller. */
export function layOutPage(figure: Figure, settings: PageSettings, measurePlain: MeasureText): PageLayout {
  const measure = withScripts(measurePlain)
  const perMm = POINTS_PER_MM / (settings.fontSize ?? pageDefaults.fontSize)
  const width = (settings.width ?? pageDefaults.width) * perMm
  const title = wrapped(typeset(settings.title ?? ''), (width - 2 * PAGE_EDGE) / TITLE_SIZE, measure)
  const page = { width, height: settings.height && settings.height * perMm, title }

  const beside =
    figure.legendSide === 'right'
      ? layOutDown(figure.legend, { width: width * SIDE_LEGEND_SHARE, height: Infinity }, measure).width
      : 0
  const fitting = Math.max(1, Math.min(figure.columns, Math.floor((width - beside) / NARROWEST_CELL)))
  const mostColumns = Math.min(settings.columns ?? fitting, figure.panels.length)
  const plans: Plan[] = [
    ...counting(1, mostColumns)
      .reverse()
      .map((columns) => ({ figure, key: [], columns, nameLines: 3 })),
    // The narrowest that a page can be.
    { figure: { ...figure, legendSide: 'above' }, key: [], columns: 1, nameLines: 1 },
  ]
  for (const plan of plans) {
    const layout = arrange(plan, page, measure)
    if (layout) return { ...layout, measure: measurePlain }
  }
  throw new InputError('The page is too narrow for a plot. Make the figure larger, or the font smaller.')
}
