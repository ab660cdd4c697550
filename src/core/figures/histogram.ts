import {
  companionMetric,
  companions,
  FIRST_THRESHOLD_STEP,
  isError,
  type Companion,
} from '../results/metric-names'
import { spreadOf } from '../results/statistics'
import type { MaskScores } from '../results/summary'
import { extentOf } from '../tasks/series'
import { COMPANION_STROKES, DISTINCT, INK, orderedColors } from './colors'
import { INSET_SHARE, type Box, type Figure, type Mark, type Panel, type Scale, type XY } from './figure'
import { quantityName, quantityOf } from './metrics'
import { formatNumber } from './numbers'
import { scaleOf, shareOf } from './scale'
import type { FigureSettings } from './settings'
import { categoriesOf, categoryInset, type Category } from './step-categories'

const WIDEST_LINEAR_SPREAD = 8

/** `levels` must be in view too. */
function binsOf(metric: string, scores: number[], settings: FigureSettings, levels: number[]) {
  const [min, max] = extentOf(Float64Array.from([...scores, ...levels]))
  // A few poor masks would squeeze all the others into one bin.
  const log = isError(metric) && min > 0 && max > WIDEST_LINEAR_SPREAD * min
  const x = scaleOf({ quantity: quantityOf(metric), name: quantityName([metric]), log }, [min, max], settings)
  const count = Math.min(50, Math.max(8, Math.round(1.2 * Math.sqrt(scores.length))))
  const edges = Array.from({ length: count + 1 }, (_, i) =>
    x.log ? x.min * (x.max / x.min) ** (i / count) : x.min + ((x.max - x.min) * i) / count,
  )
  const countsOf = (values: number[]) => {
    const counts = new Array<number>(count).fill(0)
    for (const share of values.map((value) => shareOf(x, value)))
      if (share >= 0 && share <= 1) counts[Math.min(count - 1, Math.floor(share * count))]++
    return counts
  }
  return { x, edges, countsOf }
}

function countScale(counts: number[], settings: FigureSettings): Scale {
  return scaleOf({ quantity: 'count', name: 'Masks', wholeNumbers: true }, [0, 1, ...counts], settings)
}

export function histogramPanel(
  metric: string,
  scores: number[],
  settings: FigureSettings,
  point?: number,
  levels: number[] = [],
): Panel {
  const { x, edges, countsOf } = binsOf(metric, scores, settings, levels)
  const counts = countsOf(scores)
  const y = countScale(counts, settings)
  const boxes = counts.flatMap((count, i): Box[] => {
    const tip = `${formatNumber(edges[i])} to ${formatNumber(edges[i + 1])}\nMasks: ${count}`
    const from: XY = [edges[i], y.log ? y.min : 0]
    return count > 0 ? [{ from, to: [edges[i + 1], count], color: DISTINCT[0], tip, point }] : []
  })
  return { key: metric, x, y, marks: [{ kind: 'boxes', boxes }] }
}

function panelByCategory(
  metric: string,
  categories: Category[],
  point: number,
  settings: FigureSettings,
  levels: number[],
): Panel {
  const { x, edges, countsOf } = binsOf(
    metric,
    categories.flatMap(({ scores }) => scores),
    settings,
    levels,
  )
  const counts = categories.map(({ scores }) => countsOf(scores))
  // The scale leaves room for the inset above the bins that lie under it.
  const free = 1 - INSET_SHARE
  const heights = counts.flatMap((row) =>
    row.map((count, i) => ((i + 1) / row.length > free ? count / free : count)),
  )
  const y = countScale(heights, settings)
  const floor = y.log ? y.min : 0
  const marks = counts.flatMap((row, c): Mark[] => {
    const steps = row.flatMap((count, i) =>
      [i, i + 1].map((edge): XY => [edges[edge], Math.max(count, floor)]),
    )
    const points: XY[] = [[x.min, floor], ...steps, [x.max, floor]]
    const { color } = categories[c]
    return [
      { kind: 'area', outline: points, color, opacity: 0.15 },
      { kind: 'line', points, color, weight: 0.8 },
    ]
  })
  return { key: metric, x, y, marks, inset: categoryInset(metric, categories, point, settings) }
}

/** The spread over the masks of one point, by first-threshold step if the run measured it. */
export function histogramFigure(
  metrics: string[],
  { point, scores }: MaskScores,
  beside: Companion[],
  settings: FigureSettings,
): Figure {
  const groups = categoriesOf(scores[FIRST_THRESHOLD_STEP] ?? [])
  const colors = orderedColors(groups.length, settings.palette)
  const panels = metrics.map((metric): Panel => {
    const own = scores[metric] ?? []
    const levels = beside.flatMap((companion) => {
      const theirs = scores[companionMetric(companion, metric)]
      return theirs ? [{ at: spreadOf(theirs).median, ...COMPANION_STROKES[companion] }] : []
    })
    const places = levels.map(({ at }) => at)
    const categories = groups.map(({ label, masks }, c) => ({
      label,
      color: colors[c],
      scores: masks.map((mask) => own[mask]),
    }))
    const panel =
      groups.length > 0
        ? panelByCategory(metric, categories, point, settings, places)
        : histogramPanel(metric, own, settings, point, places)
    // A level stops short of an inset.
    const top = panel.inset ? panel.y.min + (1 - INSET_SHARE) * (panel.y.max - panel.y.min) : panel.y.max
    const lines = levels.map(({ at, ...stroke }): Mark => ({
      kind: 'line',
      points: [
        [at, panel.y.min],
        [at, top],
      ],
      ...stroke,
    }))
    return { ...panel, marks: [...panel.marks, ...lines] }
  })
  const named = beside.map((companion) => ({
    name: companions[companion],
    color: COMPANION_STROKES[companion].color,
    swatch: COMPANION_STROKES[companion].dash,
  }))
  const steps = groups.map(({ label }, c) => ({ name: label, color: colors[c], swatch: 'solid' as const }))
  return {
    panels,
    legend: [
      ...named,
      ...(groups.length > 0 ? [{ name: 'First-threshold step:', color: INK }, ...steps] : []),
    ],
    columns: groups.length > 0 ? 1 : 3,
    aspect: 0.62,
    caption:
      groups.length > 0
        ? 'Masks by their median first-threshold step. Inset: dots are medians, whiskers reach the quartiles, and grey bars are shares of the masks.'
        : 'The spread over the masks.',
  }
}
