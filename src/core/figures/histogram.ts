import { extentOf, formatNumber, median } from '../base'
import type { MaskScores } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { FIRST_THRESHOLD_STEP } from '../study/measures'
import { referenceId, referenceNames, type Reference } from '../study/references'
import { idsOf, type Metric } from '../tasks/metric'
import { DISTINCT, INK, orderedColors, REFERENCE_STROKES } from './colors'
import { INSET_SHARE, type Box, type Figure, type Mark, type Panel, type Scale, type XY } from './figure'
import type { PlotPlan } from './plot-plan'
import { fitScale, shareOf, vertical } from './scale'
import { categoryInset, groupByStep, type Category } from './step-categories'

const WIDEST_LINEAR_SPREAD = 8

/** The axis covers the scores, and the `levels` of the baselines too. */
function chooseBins(metric: Metric, scores: number[], settings: FigureSettings, levels: number[]) {
  const [min, max] = extentOf([...scores, ...levels])
  // A few poor masks would squeeze all the others into one bin.
  const log = !metric.isMoreBetter && min > 0 && max > WIDEST_LINEAR_SPREAD * min
  const x = fitScale({ quantity: metric.quantity.id, name: metric.label, log }, [min, max], settings)
  const count = Math.min(50, Math.max(8, Math.round(1.2 * Math.sqrt(scores.length))))
  const edges = Array.from({ length: count + 1 }, (_, i) =>
    x.log ? x.min * (x.max / x.min) ** (i / count) : x.min + ((x.max - x.min) * i) / count,
  )
  const countInBins = (values: number[]) => {
    const counts = new Array<number>(count).fill(0)
    for (const share of values.map((value) => shareOf(x, value)))
      if (share >= 0 && share <= 1) counts[Math.min(count - 1, Math.floor(share * count))]++
    return counts
  }
  return { x, edges, countInBins }
}

function countScale(counts: number[], settings: FigureSettings): Scale {
  return fitScale({ quantity: 'count', name: 'Masks', wholeNumbers: true }, [0, 1, ...counts], settings)
}

export function histogramPanel(
  metric: Metric,
  scores: number[],
  settings: FigureSettings,
  point?: number,
  levels: number[] = [],
): Panel {
  const { x, edges, countInBins } = chooseBins(metric, scores, settings, levels)
  const counts = countInBins(scores)
  const y = countScale(counts, settings)
  const boxes = counts.flatMap((count, i): Box[] => {
    const tip = `${formatNumber(edges[i])} to ${formatNumber(edges[i + 1])}\nMasks: ${count}`
    const from: XY = [edges[i], y.log ? y.min : 0]
    return count > 0 ? [{ from, to: [edges[i + 1], count], color: DISTINCT[0], tip, point }] : []
  })
  return { key: metric.id, x, y, marks: [{ kind: 'boxes', boxes }] }
}

function panelByCategory(
  metric: Metric,
  categories: Category[],
  point: number,
  settings: FigureSettings,
  levels: number[],
): Panel {
  const all = categories.flatMap(({ scores }) => scores)
  const { x, edges, countInBins } = chooseBins(metric, all, settings, levels)
  const counts = categories.map(({ scores }) => countInBins(scores))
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
  return { key: metric.id, x, y, marks, inset: categoryInset(metric, categories, point, settings) }
}

/** The spread over the masks of one point, by first-threshold step if the run measured it. */
export function histogramFigure(
  { metrics, available }: PlotPlan,
  { point, scores }: MaskScores,
  beside: Reference[],
  settings: FigureSettings,
): Figure {
  const steps = idsOf(available).includes(FIRST_THRESHOLD_STEP.id) && scores[FIRST_THRESHOLD_STEP.id]
  const groups = groupByStep(steps || [])
  const colors = orderedColors(groups.length, settings.palette)
  const panels = metrics.map((metric): Panel => {
    const own = scores[metric.id] ?? []
    const levels = beside.flatMap((reference) => {
      const theirs = scores[referenceId(reference, metric.id)]
      return theirs ? [{ at: median(theirs), ...REFERENCE_STROKES[reference] }] : []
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
    const { min, max } = panel.y
    const reach = { min, max: panel.inset ? min + (1 - INSET_SHARE) * (max - min) : max }
    const lines = levels.map(({ at, ...stroke }): Mark => ({
      kind: 'line',
      points: vertical(at, reach),
      ...stroke,
    }))
    return { ...panel, marks: [...panel.marks, ...lines] }
  })
  const named = beside.map((reference) => ({
    name: referenceNames[reference],
    color: REFERENCE_STROKES[reference].color,
    swatch: REFERENCE_STROKES[reference].dash,
  }))
  const stepEntries = groups.map(({ label }, c) => ({
    name: label,
    color: colors[c],
    swatch: 'solid' as const,
  }))
  return {
    panels,
    legend: [
      ...named,
      ...(groups.length > 0 ? [{ name: 'First-threshold step:', color: INK }, ...stepEntries] : []),
    ],
    columns: groups.length > 0 ? 1 : 3,
    aspect: 0.62,
    caption:
      groups.length > 0
        ? 'Masks by their median first-threshold step. Inset: dots are medians, whiskers reach the quartiles, and grey bars are shares of the masks.'
        : 'The spread over the masks.',
  }
}
