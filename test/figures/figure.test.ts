import { init, type EChartsOption } from 'echarts'
import { describe, expect, it } from 'vitest'
import { figureOf } from '../../src/core/figures/figure'
import { layoutOf } from '../../src/core/figures/layout'
import type { Summary } from '../../src/core/results/summary'
import { pointCount, valuesAt, type Axis } from '../../src/core/study/sweep'

const axis = (label: string, values: number[], scale: Axis['scale'] = 'linear') => ({
  parameter: label,
  label,
  scale,
  values,
})
const six = [1, 2, 3, 4, 5, 6]

/** Each median spells out where it belongs: a digit for each axis's value, then one for the metric. */
function summaryOf(axes: Axis[], metrics = ['C1', 'C2', 'Csum']): Summary {
  const points = Array.from({ length: pointCount(axes) }, (_, point) =>
    metrics.map((_, metric) => {
      const median = Number([...valuesAt(axes, point), metric].join(''))
      return { median, mad: 0.5, q25: median - 1, q75: median + 2, n: 3 }
    }),
  )
  return { axes, metrics, points }
}

const seriesOf = (option: EChartsOption) => option.series as { name?: string; data: unknown[] }[]

function svgOf(option: EChartsOption): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 450 })
  chart.setOption(option)
  const svg = chart.renderToSVGString()
  chart.dispose()
  return svg
}

describe('figures', () => {
  it('numbers the score axis of bars and of curves', () => {
    expect(svgOf(figureOf(summaryOf([])))).toContain('>2</text>')
    expect(svgOf(figureOf(summaryOf([axis('Gain G', six)])))).toContain('>40</text>')
  })

  it('draws bars with quartiles when nothing is swept, and the sum on its own', () => {
    const [bars, whiskers] = seriesOf(figureOf(summaryOf([])))
    expect(bars.data).toEqual([0, 1])
    expect(whiskers.data[1]).toEqual([1, 0, 3])
    expect(seriesOf(figureOf(summaryOf([]), { choice: 3, slices: {} }))[0].data).toEqual([2])
  })

  it('draws curves in rising order, with MAD bands and gaps where nothing has finished', () => {
    const summary = summaryOf([axis('Gain G', [3, 1, 2], 'log')])
    summary.points[2] = [null, null, null]
    const option = figureOf(summary)
    const [line, band] = seriesOf(option).filter(({ name }) => name === 'C2')
    expect(line.data.flat()).toEqual([1, 11, 2, '-', 3, 31])
    expect(band.data.flat()).toEqual([1, 10.5, 11.5, 3, 30.5, 31.5])
    expect(option.xAxis).toMatchObject({ type: 'log', name: 'Gain G' })
  })

  it('draws a family of curves along the longer of two axes when the other is short', () => {
    const [, second] = seriesOf(figureOf(summaryOf([axis('Noise β', [7, 8]), axis('Gain G', six)])))
    expect(second.name).toBe('Noise β = 8')
    expect(second.data[2]).toEqual([3, 830])
  })

  it('maps the picked metric at the picked slice, and names its axes and colour bar', () => {
    const summary = summaryOf([axis('Slope', six), axis('Seed', [8, 9]), axis('Offset', [...six, 7])])
    expect(layoutOf(summary)).toMatchObject({ kind: 'map', plotted: [0, 2], sliced: [1] })
    const option = figureOf(summary, { choice: 1, slices: { 1: 1 } })
    expect(seriesOf(option)[0].data).toContainEqual([1, 6, 2971])
    for (const name of ['Slope', 'Offset', 'Capacity C2']) expect(svgOf(option)).toContain(`>${name}<`)
  })

  it('numbers the score axis, also on a logarithmic sweep', () => {
    const bars = { ...summaryOf([], ['C1']), points: [[{ median: 0.7, mad: 0.1, q25: 0.6, q75: 0.8, n: 3 }]] }
    expect(svgOf(figureOf(bars))).toContain('>0.4<')
    expect(svgOf(figureOf(summaryOf([axis('A', six, 'log')])))).toContain('>40<')
  })

  const shapes = [0, 1, 2].map((count) => ({ count, axes: [axis('A', six), axis('B', six)].slice(0, count) }))

  it.each(shapes)('draws an empty frame before any mask has finished, with $count axes', ({ axes }) => {
    const summary = summaryOf(axes)
    const svg = svgOf(figureOf({ ...summary, points: summary.points.map((at) => at.map(() => null)) }))
    expect(svg).toContain('Capacity')
    expect(svg).not.toContain('NaN')
  })

  it.each(shapes)("keeps a column's name as text, with $count axes", ({ axes }) => {
    const option = figureOf(summaryOf(axes, ['nrmse:<b>x</b>']))
    expect(option.tooltip).toMatchObject({ renderMode: 'richText' })
    expect(svgOf(option)).toContain('NRMSE of &lt;b&gt;x&lt;/b&gt;')
  })
})
