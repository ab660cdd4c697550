import type { EChartsOption } from 'echarts'
import type { Summary } from '../results/summary'
import { bars } from './bars'
import { curves } from './curves'
import { heatMap } from './heat-map'
import { layoutOf, lookupOf, type FigureKind, type View } from './layout'
import { metricName, quantityName } from './metrics'
import { formatSetting } from './style'

const BAND_CAPTION = 'Lines are medians over the masks; bands are ± one median absolute deviation.'

export const captions: Record<FigureKind, string> = {
  bars: 'Bars are medians over the masks; whiskers reach the quartiles.',
  curves: BAND_CAPTION,
  family: BAND_CAPTION,
  map: 'Colour is the median over the masks.',
}

export const firstView: View = { choice: 0, slices: {} }

/** The figure that suits the shape of the sweep. */
export function figureOf(summary: Summary, view: View = firstView): EChartsOption {
  const layout = layoutOf(summary)
  const lookup = lookupOf(summary, layout, view)
  const { metrics } = layout.choices[view.choice]
  const [x, y] = layout.plotted.map((axis) => summary.axes[axis])
  const curve = (name: string, metric: string, ...rest: number[]) => ({
    name,
    spreads: x.values.map((_, i) => lookup(metric, i, ...rest)),
  })
  switch (layout.kind) {
    case 'bars':
      return bars(metrics, lookup)
    case 'curves': {
      const perMetric = metrics.map((metric) => curve(metricName(metric), metric))
      return curves(x, quantityName(metrics), perMetric)
    }
    case 'family': {
      const perValue = y.values.map((value, j) =>
        curve(`${y.label} = ${formatSetting(value)}`, metrics[0], j),
      )
      return curves(x, quantityName(metrics), perValue)
    }
    case 'map':
      return heatMap(x, y, metrics[0], lookup)
  }
}
