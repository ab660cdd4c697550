import type { Range, Spread } from '../base'
import { errorAt, rangeAt, type Summary } from '../results/summary'
import type { FigureSettings, FigureStyle } from '../study/figure-settings'
import { type Axis, describeAt } from '../study/sweep'
import type { Metric } from '../tasks/metric'
import type { Figure } from './figure'
import { groupByQuantity } from './metrics'

/** How a sweep is shown: the figure settings, with whatever does not suit this sweep replaced. */
export interface PlotPlan {
  style: FigureStyle
  styles: FigureStyle[]
  metrics: Metric[]
  /** The metrics that can be chosen. A baseline's are not among them: each is drawn with the metric that it repeats. */
  available: Metric[]
  /** The horizontal axis, then the vertical axis of a map or the axis along which a family varies. */
  plotted: Axis[]
  /** Held at one value each. */
  slices: { axis: Axis; value: number }[]
}

/** One metric at one sweep point. */
export interface Plotted {
  point?: number
  spread: Spread | null
  /** The plausible range, if the run has it. */
  range?: Range
  /** The standard error, which a single mask shows in place of a spread. */
  error?: number
}

/** The results at one value of each plotted axis. */
export type Lookup = (metricId: string, ...values: number[]) => Plotted & { point: number }

const LARGEST_FAMILY = 5
const MOST_PLOTS = 12

function stylesFor(plotted: Axis[], canStack: boolean): FigureStyle[] {
  if (plotted.length === 0) return ['bars', 'histogram']
  if (plotted.length === 1) return canStack ? ['lines', 'stacked'] : ['lines']
  return plotted[1].values.length <= LARGEST_FAMILY ? ['lines', 'map'] : ['map', 'lines']
}

/** The metrics of a single plot. Where each would have its own, a total says the most. */
export function keepOnePlot(metrics: Metric[], hasPanelEach: boolean): Metric[] {
  return hasPanelEach
    ? [metrics.find(({ role }) => role === 'total') ?? metrics[0]]
    : groupByQuantity(metrics)[0]
}

export function planPlots(summary: Pick<Summary, 'axes' | 'metrics'>, settings: FigureSettings): PlotPlan {
  const { axes } = summary
  const longest = axes
    .filter(({ values }) => values.length > 1)
    .sort((a, b) => b.values.length - a.values.length)
    .slice(0, 2)
  const available = summary.metrics.filter(({ reference, isMeaningless }) => !reference && !isMeaningless)
  const styles = stylesFor(longest, available[0].quantity.order === 'summed')
  const style = styles.find((known) => known === settings.style) ?? styles[0]
  const hasPanelEach = longest.length === 2 || style === 'histogram'

  const chosen = available.filter(({ id }) => settings.metrics?.includes(id))
  // A total would flatten the parts that it is made of, so by default only a panel of its own shows it.
  const usual = available.filter(({ role }) => !role || role === (hasPanelEach ? 'total' : 'level'))
  const all = chosen.length > 0 ? chosen : usual.slice(0, hasPanelEach ? MOST_PLOTS : undefined)
  const metrics = settings.onePlot ? keepOnePlot(chosen.length > 0 ? chosen : usual, hasPanelEach) : all

  const slices = axes
    .filter((axis) => !longest.includes(axis))
    .map((axis) => {
      const value = axis.values.find((at) => at === settings.slices?.[axis.parameter])
      return { axis, value: value ?? axis.values[0] }
    })
  const plotted = style === 'map' ? axes.filter((axis) => longest.includes(axis)) : longest
  return { style, styles, metrics, available, plotted, slices }
}

export function buildLookup(summary: Summary, { plotted, slices }: PlotPlan): Lookup {
  const { axes, metrics, spreadAt } = summary
  const hasRanges = metrics.some(({ reference }) => reference === 'low')
  const hasErrors = summary.errors !== undefined || metrics.some(({ reference }) => reference === 'se')
  const places = axes.map(({ values }) => new Map(values.map((value, i) => [value, i])))
  const held = axes.map((axis) => slices.find((slice) => slice.axis === axis)?.value ?? NaN)
  const columns = new Map(metrics.map(({ id }, m) => [id, m]))
  return (metricId, ...values) => {
    const point = axes.reduce(
      (at, axis, a) =>
        at * axis.values.length + (places[a].get(values[plotted.indexOf(axis)] ?? held[a]) ?? 0),
      0,
    )
    const spread = spreadAt(point, columns.get(metricId) ?? -1)
    return {
      point,
      spread,
      ...(hasRanges && { range: rangeAt(summary, point, metricId) }),
      ...(hasErrors && { error: errorAt(summary, point, metricId) }),
    }
  }
}

export const describeSlices = (slices: PlotPlan['slices']) =>
  slices.map(({ axis, value }) => describeAt(axis, value)).join(', ')

/** An exported slice has no picker beside it, so its first plot says where it lies. */
export function withSlicesNamed(figure: Figure, slices: PlotPlan['slices']): Figure {
  if (slices.length === 0) return figure
  const [first, ...others] = figure.panels
  const remark = [first.remark, `at ${describeSlices(slices)}`].filter(Boolean).join(' ')
  return { ...figure, panels: [{ ...first, remark }, ...others] }
}

/** For a caption. `usual` is the sentence for a spread over masks, and `marks` what shows a standard error. */
export function describeSpreads(plotted: Plotted[], usual: string, marks: string): string {
  if (!plotted.some(({ error }) => error !== undefined)) return usual
  const hasMasks = plotted.some(({ spread }) => spread && spread.n > 1)
  return hasMasks
    ? `${usual} For a single score they are ± one standard error.`
    : `${marks} are ± one standard error.`
}

/** An axis's values in rising order. A study may list them in any. */
export function rising({ values }: Axis): number[] {
  return [...values].sort((a, b) => a - b)
}
