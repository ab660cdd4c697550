import { baselineMetric, baselines } from '../results/metric-names'
import type { RunResults } from '../results/summary'
import { withValue } from '../study/paths'
import { barFigure, type BarGroup } from './bars'
import { DISTINCT, distinctStroke, GREY, orderedColors, PALE } from './colors'
import { curveFigure, type Curve, type CurveSet } from './curves'
import type { Figure } from './figure'
import { mapFigure } from './heat-map'
import { histogramFigure } from './histogram'
import { layoutOf, lookupOf, rising, type Layout, type Lookup } from './layout'
import { byQuantity, metricName, quantityOf } from './metrics'
import { formatCount, formatSetting } from './numbers'
import type { FigureSettings } from './settings'

/** Baselines that lie within this share of each other are drawn once. */
const SAME_LEVEL = 1e-3

function isSameCurve(a: Curve, b: Curve): boolean {
  return a.samples.every(({ spread }, i) => {
    const other = b.samples[i].spread
    return (
      !spread ||
      !other ||
      Math.abs(spread.median - other.median) <= SAME_LEVEL * Math.max(0.1, Math.abs(other.median))
    )
  })
}

function curveSets(
  { study }: RunResults,
  layout: Layout,
  lookup: Lookup,
  settings: FigureSettings,
): CurveSet[] {
  const [x, varied] = layout.plotted
  const groups = varied ? layout.metrics.map((metric) => [metric]) : byQuantity(layout.metrics)
  return groups.map((metrics) => {
    const members = varied
      ? rising(varied).map((value) => ({
          name: `${varied.label} = ${formatSetting(value)}`,
          metric: metrics[0],
          rest: [value],
        }))
      : metrics.map((metric) => ({ name: metricName(metric), metric, rest: [] }))
    const isOrdered = members.length > 3 && (varied !== undefined || quantityOf(metrics[0]) === 'capacity')
    const ordered = orderedColors(members.length, settings.palette)
    const samplesOf = (metric: string, rest: number[]) =>
      rising(x).map((at) => ({ x: at, ...lookup(metric, at, ...rest) }))
    const curves = members.map(({ name, metric, rest }, c): Curve => {
      const stroke = isOrdered ? { color: ordered[c], dash: 'solid' as const } : distinctStroke(c)
      return { name, ...stroke, samples: samplesOf(metric, rest) }
    })
    const levels = study.baselines.flatMap((baseline, b) => {
      const own = members.map(({ name, metric, rest }, c): Curve => ({
        name: `${baselines[baseline]}, ${name}`,
        color: curves[c].color,
        dash: b === 0 ? 'dashed' : 'dotted',
        isBaseline: true,
        samples: samplesOf(baselineMetric(baseline, metric), rest),
      }))
      if (own[0].samples.every(({ spread }) => !spread)) return []
      return own.every((level) => isSameCurve(level, own[0]))
        ? [{ ...own[0], name: baselines[baseline], color: GREY }]
        : own
    })
    return { metrics, curves: [...curves, ...levels] }
  })
}

function plotOf(results: RunResults, layout: Layout, settings: FigureSettings): Figure {
  const { style, metrics, plotted, slices } = layout
  const lookup = lookupOf(results, layout)
  if (style === 'histogram' && results.masks) return histogramFigure(metrics, results.masks, settings)
  if (style === 'map') {
    const sliced = slices.reduce(
      (study, { axis, value }) => withValue(study, axis.parameter, value),
      results.study,
    )
    return mapFigure(sliced, plotted, metrics, lookup, settings)
  }
  if (plotted.length > 0)
    return curveFigure(
      plotted[0],
      curveSets(results, layout, lookup, settings),
      style === 'stacked',
      settings,
    )
  const levels = results.study.baselines.map((baseline, b): BarGroup => ({
    name: baselines[baseline],
    color: b === 0 ? PALE : GREY,
    at: (metric) => lookup(baselineMetric(baseline, metric)),
  }))
  return barFigure(metrics, [{ name: 'Device', color: DISTINCT[0], at: lookup }, ...levels], settings)
}

function masksText({ points }: RunResults): string {
  const counts = Uint32Array.from(points, ([spread]) => spread?.n ?? 0).sort()
  const [fewest, most] = [counts[0], counts[counts.length - 1]]
  if (most === 0) return 'No mask has finished yet.'
  return `Masks per point: ${fewest === most ? '' : `${formatCount(fewest)} to `}${formatCount(most)}.`
}

/** The figure that suits the shape of the sweep. */
export function runFigure(results: RunResults, settings: FigureSettings): Figure {
  const layout = layoutOf(results, settings)
  const figure = plotOf(results, layout, settings)
  // An exported slice has no picker beside it, so it must say where it lies.
  const title = layout.slices.map(({ axis, value }) => `${axis.label} = ${formatSetting(value)}`).join(', ')
  const panels = figure.panels.map((panel, p) =>
    p === 0 && title ? { ...panel, remark: [panel.remark, `at ${title}`].filter(Boolean).join(' ') } : panel,
  )
  return { ...figure, panels, caption: `${figure.caption} ${masksText(results)}` }
}
