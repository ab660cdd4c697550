import { formatNumber, formatSpread } from '../base'
import { curveSettingsOf, type FigureSettings } from '../study/figure-settings'
import type { Metric } from '../tasks/metric'
import { INK } from './colors'
import { breadthFor, type Figure, type LegendEntry, type Panel, type XY } from './figure'
import { axisLabelOf, groupByQuantity } from './metrics'
import { describeSpreads, type Plotted } from './plot-plan'
import { RANGE_CAPTION, RANGE_LEGEND, rangeMarks } from './range-marks'
import { categoryScale, fitScale } from './scale'

/** One bar at each metric: a run, or a baseline. */
export interface BarGroup {
  name: string
  /** Of its colour in the figure settings, if that is not its name. */
  key?: string
  color: string
  at(metric: Metric): Plotted
}

const GROUP_WIDTH = 0.76
const USUAL_BARS = 12

function barPanel(metrics: Metric[], groups: BarGroup[], settings: FigureSettings): Panel {
  const { category } = metrics[0].quantity
  const isOnePerGroup = metrics.length === 1 && groups.length > 1
  const width = GROUP_WIDTH / groups.length
  const bars = groups.flatMap(({ at, color, name }, g) =>
    metrics.flatMap((metric, m) => {
      const { point, spread, range, error } = at(metric)
      if (!spread) return []
      const quartiles = `\nquartiles ${formatNumber(spread.q25)} to ${formatNumber(spread.q75)}`
      const tip = `${name}\n${metric.shortLabel}: ${formatSpread(spread, error)}${spread.n > 1 ? quartiles : ''}`
      const [low, high] = error ? [spread.median - error, spread.median + error] : [spread.q25, spread.q75]
      return [
        {
          x: m + width * (g + 0.5) - GROUP_WIDTH / 2,
          spread,
          low,
          high,
          range,
          color,
          hint: { point, metric: metric.id, tip },
        },
      ]
    }),
  )
  const quantity = metrics[0].quantity.id
  const heights = [0, ...bars.flatMap(({ low, high, range = [] }) => [low, high, ...range])]
  const y = fitScale({ quantity, name: axisLabelOf(metrics) }, heights, settings)
  const base = y.log ? y.min : 0
  return {
    key: quantity,
    x: categoryScale(
      `${quantity} members`,
      category ?? (isOnePerGroup && !metrics[0].tickLabel ? 'Reservoir' : ''),
      metrics.map(({ tickLabel }) => tickLabel),
      settings,
    ),
    y,
    breadth: breadthFor(metrics.length, USUAL_BARS),
    marks: [
      {
        kind: 'boxes',
        boxes: bars.map(({ x, spread, color, hint }) => ({
          from: [x - width / 2, base],
          to: [x + width / 2, spread.median],
          color,
          ...hint,
        })),
      },
      ...bars.flatMap(({ x, range }) => {
        const [lower, upper] = (range ?? []).map((end) =>
          [-1, 1].map((side): XY => [x + (side * width) / 2, Math.max(end, y.min)]),
        )
        return range ? rangeMarks(lower, upper, INK) : []
      }),
      {
        kind: 'whiskers',
        whiskers: bars.flatMap(({ x, low, high, spread }) =>
          spread.n > 1 || high > low ? { x, low, high } : [],
        ),
      },
    ],
  }
}

export function barFigure(metrics: Metric[], plain: BarGroup[], settings: FigureSettings): Figure {
  const groups = plain.map((group) => ({
    ...group,
    color: curveSettingsOf(settings, group.key ?? group.name).color ?? group.color,
  }))
  const plotted = groups.flatMap(({ at }) => metrics.map((metric) => at(metric)))
  const hasRanges = plotted.some(({ range }) => range)
  const legend = groups.map(({ name, key, color }): LegendEntry => ({
    name,
    key,
    color,
    swatch: 'box',
    styling: 'fill',
  }))
  return {
    panels: groupByQuantity(metrics).map((shared) => barPanel(shared, groups, settings)),
    legend: hasRanges ? [...legend, RANGE_LEGEND] : legend,
    columns: 2,
    aspect: 0.62,
    caption: `${describeSpreads(plotted, 'Bars are medians over the masks; whiskers reach the quartiles.', 'Whiskers')}${hasRanges ? ` ${RANGE_CAPTION}` : ''}`,
  }
}
