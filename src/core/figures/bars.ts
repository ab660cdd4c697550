import type { CustomSeriesOption, EChartsOption } from 'echarts'
import type { Lookup } from './layout'
import { metricName, quantityName } from './metrics'
import { formatNumber, formatSpread, INK, namedAxis, scoreAxis, page, strokeOf, textTooltip } from './style'

const CAP_HALF_WIDTH = 5

const whisker: CustomSeriesOption['renderItem'] = (_, api) => {
  const [x, low] = api.coord([api.value(0), api.value(1)])
  const [, high] = api.coord([api.value(0), api.value(2)])
  const cap = (y: number) => [-1, 1, 0].map((side) => [x + side * CAP_HALF_WIDTH, y])
  return {
    type: 'polyline',
    shape: { points: [...cap(low), ...cap(high).reverse()] },
    style: { stroke: INK, fill: 'none', lineWidth: 1.2 },
  }
}

/** One bar per metric at its median, with whiskers to the quartiles. */
export function bars(metrics: string[], lookup: Lookup): EChartsOption {
  const spreads = metrics.map((metric) => lookup(metric))
  const quartiles = spreads.flatMap((at) => (at ? [at.q25, at.q75] : []))
  const describe = (i: number) => {
    const spread = spreads[i]
    if (!spread) return ''
    const range = `quartiles ${formatNumber(spread.q25)} to ${formatNumber(spread.q75)}`
    return `${metricName(metrics[i])}: ${formatSpread(spread)}\n${range}`
  }
  return {
    ...page,
    tooltip: { ...textTooltip, trigger: 'axis', formatter: (items) => describe([items].flat()[0].dataIndex) },
    xAxis: {
      ...namedAxis('Target', 30),
      type: 'category',
      data: metrics.map(metricName),
      axisLabel: { color: INK },
    },
    yAxis: scoreAxis(quantityName(metrics), quartiles),
    series: [
      {
        type: 'bar',
        color: strokeOf(0).color,
        barMaxWidth: 64,
        data: spreads.map((at) => at?.median ?? '-'),
      },
      {
        type: 'custom',
        z: 3,
        silent: true,
        renderItem: whisker,
        encode: { x: 0, y: [1, 2] },
        data: spreads.flatMap((at, i) => (at ? [[i, at.q25, at.q75]] : [])),
      },
    ],
  }
}
