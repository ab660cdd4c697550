import type { EChartsOption } from 'echarts'
import type { Axis } from '../study/sweep'
import { risingOrder, type Lookup } from './layout'
import { quantityName } from './metrics'
import {
  formatNumber,
  formatSetting,
  formatSpread,
  INK,
  namedAxis,
  page,
  textTooltip,
  VIRIDIS,
} from './style'

function cellAxis({ label, values }: Axis, nameGap: number) {
  return {
    ...namedAxis(label, nameGap),
    type: 'category' as const,
    data: risingOrder(values).map((i) => formatSetting(values[i])),
    axisTick: { show: true, alignWithLabel: true },
    axisLabel: { color: INK },
  }
}

/** The median of one metric over two swept settings. Cells with no result yet stay white. */
export function heatMap(x: Axis, y: Axis, metric: string, lookup: Lookup): EChartsOption {
  const rows = risingOrder(y.values)
  const cells = risingOrder(x.values).flatMap((i, column) =>
    rows.flatMap((j, row) => {
      const spread = lookup(metric, i, j)
      return spread ? [{ i, j, column, row, spread }] : []
    }),
  )
  const medians = Float64Array.from(cells, ({ spread }) => spread.median).sort()
  const min = medians[0] ?? 0
  const top = medians.at(-1) ?? 1
  // A colour scale needs some width, even when every cell is equal.
  const max = top > min ? top : min + 1
  // Enough digits to tell the ends apart, even from 0.9998 to 0.9999.
  const digits = Math.min(15, 3 + Math.floor(Math.log10(Math.max(1, Math.abs(max) / (max - min)))))
  const quantity = quantityName([metric])
  const describe = ({ i, j, spread }: (typeof cells)[number]) =>
    [
      `${x.label} = ${formatSetting(x.values[i])}`,
      `${y.label} = ${formatSetting(y.values[j])}`,
      `${quantity}: ${formatSpread(spread)}`,
    ].join('\n')
  return {
    ...page,
    grid: { ...page.grid, right: 112 },
    tooltip: { ...textTooltip, formatter: (items) => describe(cells[[items].flat()[0].dataIndex]) },
    xAxis: cellAxis(x, 30),
    yAxis: cellAxis(y, 48),
    visualMap: {
      min,
      max,
      right: 24,
      top: 'middle',
      itemHeight: 220,
      text: [formatNumber(max, digits), formatNumber(min, digits)],
      formatter: (value) => formatNumber(Number(value), digits),
      inRange: { color: VIRIDIS },
    },
    graphic: {
      type: 'text',
      right: 6,
      top: 'middle',
      rotation: Math.PI / 2,
      silent: true,
      style: { text: quantity, fill: INK, fontSize: 13 },
    },
    series: [
      { type: 'heatmap', progressive: 0, data: cells.map((at) => [at.column, at.row, at.spread.median]) },
    ],
  }
}
