import type { Spread } from '../results/statistics'
import type { Figure, Panel } from './figure'
import { byQuantity, familyOf, metricName, quantityName, quantityOf, tickName } from './metrics'
import { formatNumber, formatSpread } from './numbers'
import { categoryScale, scaleOf } from './scale'
import type { FigureSettings } from './settings'

/** One bar at each metric: a run, or a baseline. */
export interface BarGroup {
  name: string
  color: string
  at(metric: string): { point?: number; spread: Spread | null }
}

const GROUP_WIDTH = 0.76

function barPanel(metrics: string[], groups: BarGroup[], settings: FigureSettings): Panel {
  const { category } = familyOf(metrics[0])
  const isOnePerGroup = metrics.length === 1 && groups.length > 1
  const width = GROUP_WIDTH / groups.length
  const bars = groups.flatMap(({ at, color, name }, g) =>
    metrics.flatMap((metric, m) => {
      const { point, spread } = at(metric)
      if (!spread) return []
      const quartiles = `quartiles ${formatNumber(spread.q25)} to ${formatNumber(spread.q75)}`
      const tip = `${name}\n${metricName(metric)}: ${formatSpread(spread)}\n${quartiles}`
      return [{ x: m + width * (g + 0.5) - GROUP_WIDTH / 2, spread, color, point, tip }]
    }),
  )
  const quantity = quantityOf(metrics[0])
  const heights = [0, ...bars.flatMap(({ spread }) => [spread.q25, spread.q75])]
  const y = scaleOf({ quantity, name: quantityName(metrics) }, heights, settings)
  const base = y.log ? y.min : 0
  return {
    key: quantity,
    x: categoryScale(
      `${quantity} members`,
      category ?? (isOnePerGroup ? 'Reservoir' : ''),
      metrics.map(tickName),
      settings,
    ),
    y,
    marks: [
      {
        kind: 'boxes',
        boxes: bars.map(({ x, spread, ...rest }) => ({
          from: [x - width / 2, base],
          to: [x + width / 2, spread.median],
          ...rest,
        })),
      },
      { kind: 'whiskers', whiskers: bars.map(({ x, spread }) => ({ x, low: spread.q25, high: spread.q75 })) },
    ],
  }
}

export function barFigure(metrics: string[], groups: BarGroup[], settings: FigureSettings): Figure {
  return {
    panels: byQuantity(metrics).map((shared) => barPanel(shared, groups, settings)),
    legend: groups.length > 1 ? groups.map(({ name, color }) => ({ name, color, swatch: 'box' })) : [],
    columns: 2,
    aspect: 0.62,
    caption: 'Bars are medians over the masks; whiskers reach the quartiles.',
  }
}
