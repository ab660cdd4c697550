import type { CustomSeriesOption, EChartsOption, LineSeriesOption } from 'echarts'
import type { Spread } from '../results/statistics'
import type { Axis } from '../study/sweep'
import { risingOrder } from './layout'
import {
  formatSetting,
  formatSpread,
  namedAxis,
  numberLabels,
  page,
  scoreAxis,
  strokeOf,
  textTooltip,
} from './style'

export interface Curve {
  name: string
  /** One for each of the axis's values. */
  spreads: (Spread | null)[]
}

type Sample = { x: number; spread: Spread | null }

function line(name: string, samples: Sample[], index: number): LineSeriesOption {
  const stroke = strokeOf(index)
  return {
    type: 'line',
    name,
    color: stroke.color,
    lineStyle: { ...stroke, width: 1.8 },
    symbol: 'circle',
    symbolSize: 4,
    data: samples.map(({ x, spread }) => [x, spread?.median ?? '-']),
  }
}

/** Shares the line's name, so that the legend hides both. */
function band(name: string, samples: Sample[], index: number): CustomSeriesOption {
  const data = samples.flatMap(({ x, spread }) =>
    spread ? [[x, spread.median - spread.mad, spread.median + spread.mad]] : [],
  )
  const outline = [...data.map(([x, low]) => [x, low]), ...data.map(([x, , high]) => [x, high]).reverse()]
  const { color } = strokeOf(index)
  return {
    type: 'custom',
    name,
    color,
    silent: true,
    z: 1,
    encode: { x: 0, y: [1, 2] },
    data,
    // One polygon for the whole band: a piece per point would show seams.
    renderItem: ({ dataIndexInside }, api) =>
      dataIndexInside > 0
        ? undefined
        : {
            type: 'polygon',
            shape: { points: outline.map((corner) => api.coord(corner)) },
            style: { fill: color, opacity: 0.18 },
          },
  }
}

/** Medians against one swept setting, each in a band of ± one MAD. */
export function curves(axis: Axis, quantity: string, family: Curve[]): EChartsOption {
  const order = risingOrder(axis.values)
  const xs = order.map((i) => axis.values[i])
  const samples = family.map(({ spreads }) => order.map((i) => ({ x: axis.values[i], spread: spreads[i] })))
  const describe = (i: number) =>
    [
      `${axis.label} = ${formatSetting(xs[i])}`,
      ...family.flatMap(({ name }, c) => {
        const { spread } = samples[c][i]
        return spread ? [`${name}: ${formatSpread(spread)}`] : []
      }),
    ].join('\n')
  const bandEdges = family.flatMap(({ spreads }) =>
    spreads.flatMap((at) => (at ? [at.median - at.mad, at.median + at.mad] : [])),
  )
  const hasLegend = family.length > 1
  const horizontal = { ...namedAxis(axis.label, 30), min: xs[0], max: xs.at(-1), axisLabel: numberLabels }
  return {
    ...page,
    grid: { ...page.grid, top: hasLegend ? 62 : 24 },
    legend: {
      show: hasLegend,
      top: 4,
      itemHeight: 5,
      itemWidth: 22,
      type: family.length > 12 ? 'scroll' : 'plain',
    },
    tooltip: { ...textTooltip, trigger: 'axis', formatter: (items) => describe([items].flat()[0].dataIndex) },
    xAxis: axis.scale === 'log' ? { ...horizontal, type: 'log' } : { ...horizontal, type: 'value' },
    yAxis: { ...scoreAxis(quantity, bandEdges), scale: true },
    series: [line, band].flatMap((draw) => family.map(({ name }, c) => draw(name, samples[c], c))),
  }
}
