import { extentOf, formatCount, formatNumber, median } from '../base'
import type { MaskScores } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { FIRST_THRESHOLD_STEP } from '../study/measures'
import { type Reference, referenceId, referenceNames } from '../study/references'
import { idsOf, type Metric } from '../tasks/metric'
import { DISTINCT, orderedColors, PALE, REFERENCE_STROKES } from './colors'
import type { Box, Figure, Mark, Panel, Scale, XY } from './figure'
import type { PlotPlan } from './plot-plan'
import { categoryScale, fitScale, horizontal, shareOf, vertical } from './scale'
import { type Category, categorySummary, groupByStep } from './step-categories'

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

const describeBin = (edges: number[], bin: number, count: number) =>
  `${formatNumber(edges[bin])} to ${formatNumber(edges[bin + 1])}\nMasks: ${count}`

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
    const tip = describeBin(edges, i, count)
    const from: XY = [edges[i], y.log ? y.min : 0]
    return count > 0 ? [{ from, to: [edges[i + 1], count], color: DISTINCT[0], tip, point }] : []
  })
  return { key: metric.id, metric: metric.id, x, y, marks: [{ kind: 'boxes', boxes }] }
}

/** The share of its row that a category's tallest bin fills. */
const ROW_FILL = 0.85

/** One histogram to a row, since laid over each other they cannot be told apart. */
function panelByCategory(
  metric: Metric,
  categories: Category[],
  point: number,
  settings: FigureSettings,
  levels: number[],
): Panel {
  const all = categories.flatMap(({ scores }) => scores)
  const { x, edges, countInBins } = chooseBins(metric, all, settings, levels)
  const rowScale = (quantity: string, name: string, labels: string[]): Scale => ({
    ...categoryScale(quantity, name, labels, settings),
    max: labels.length - 0.5,
    min: -0.5,
    isCounted: true,
  })
  const marks = categories.flatMap(({ scores, color, label }, row): Mark[] => {
    const counts = countInBins(scores)
    const [floor, tallest] = [row - 0.5, Math.max(...counts)]
    const boxes = counts.flatMap((count, i): Box[] => {
      const tip = `Step ${label}\n${describeBin(edges, i, count)}`
      const to: XY = [edges[i + 1], floor + (ROW_FILL * count) / tallest]
      return count > 0 ? [{ from: [edges[i], floor], to, color, tip, point }] : []
    })
    return [
      { kind: 'line', points: horizontal(floor, x), color: PALE, weight: 0.5 },
      { kind: 'boxes', boxes },
    ]
  })
  const sizes = categories.map(({ scores }) => formatCount(scores.length))
  return {
    key: metric.id,
    metric: metric.id,
    x,
    y: rowScale(
      FIRST_THRESHOLD_STEP.id,
      FIRST_THRESHOLD_STEP.label,
      categories.map(({ label }) => label),
    ),
    secondY: { scale: rowScale('masks in row', 'Masks', sizes), marks: [] },
    marks,
  }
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
  const hasSummary = groups.length > 0 && !settings.onePlot
  const panels = metrics.flatMap((metric): Panel[] => {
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
    const lines = levels.map(({ at, ...stroke }): Mark => ({
      kind: 'line',
      points: vertical(at, panel.y),
      ...stroke,
    }))
    return [
      { ...panel, marks: [...panel.marks, ...lines] },
      ...(hasSummary ? [categorySummary(metric, categories, point, settings)] : []),
    ]
  })
  const named = beside.map((reference) => ({
    name: referenceNames[reference],
    color: REFERENCE_STROKES[reference].color,
    swatch: REFERENCE_STROKES[reference].dash,
  }))
  const caption = [
    groups.length > 0
      ? 'Each row is a histogram of the masks with one median first-threshold step, scaled to its own tallest bin.'
      : 'The spread over the masks.',
    hasSummary &&
      'Dots are the medians of the rows, whiskers reach their quartiles, and grey bars are their shares of the masks.',
  ]
  return {
    panels,
    legend: named,
    columns: groups.length > 0 ? 2 : 3,
    aspect: groups.length > 0 ? 0.95 : 0.62,
    caption: caption.filter(Boolean).join(' '),
  }
}
