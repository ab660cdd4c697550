import { formatSpread } from '../base'
import {
  curveSettingsOf,
  type Dash,
  type FigureSettings,
  type Marker,
  scaleSettingsOf,
} from '../study/figure-settings'
import { type Axis, describeAt } from '../study/sweep'
import type { Metric } from '../tasks/metric'
import { INK } from './colors'
import {
  columnsFor,
  type Figure,
  type LegendEntry,
  type Mark,
  MARKER_SIZE,
  type Panel,
  type XY,
} from './figure'
import { axisLabelOf } from './metrics'
import { describeSpreads, type Plotted } from './plot-plan'
import { RANGE_CAPTION, RANGE_LEGEND, rangeMarks } from './range-marks'
import { fitScale, sweepScale } from './scale'

export interface PlottedCurve {
  name: string
  /** Of its style in the figure settings, if that is not its name. */
  key?: string
  /** The id of the metric that a click on it opens. */
  metric?: string
  color: string
  dash: Dash
  marker?: Marker
  /** A level to compare with: a plain line, never stacked. */
  isBaseline?: boolean
  /** Where several curves share an entry of the legend. */
  legend?: { name: string; color: string }
  /** The sweep point that a search picked. */
  pickedPoint?: number
  /** By rising x. */
  samples: (Plotted & { x: number })[]
}

/** Curves that share a panel. */
export interface CurveSet {
  metrics: Metric[]
  curves: PlottedCurve[]
}

/** The dots of a longer curve would merge into its line. */
const MOST_DOTS = 200
const DOT_SIZE = 0.15

/** A curve's medians at the height at which they are drawn, with the band around or below them. */
function placeBands(curves: PlottedCurve[], isStacked: boolean) {
  const floors = new Map<number, number>()
  return curves.map((curve) => {
    const samples = curve.samples.map(({ x, point, spread, range, error }) => {
      if (!spread) return null
      const [{ median }, half] = [spread, error ?? spread.mad]
      if (!isStacked || curve.isBaseline)
        return { x, point, spread, range, error, y: median, low: median - half, high: median + half }
      const low = floors.get(x) ?? 0
      const high = low + Math.max(0, median)
      floors.set(x, high)
      return { x, point, spread, range: undefined, error, y: high, low, high }
    })
    return { curve, samples, known: samples.filter((sample) => sample !== null) }
  })
}

function curvePanel(axis: Axis, set: CurveSet, isStacked: boolean, settings: FigureSettings): Panel {
  const bands = placeBands(set.curves, isStacked)
  const x = sweepScale(axis, axis.values, settings)
  const quantity = set.metrics[0].quantity.id
  const inView = bands.flatMap(({ known }) => known.filter((at) => at.x >= x.min && at.x <= x.max))
  const name = isStacked ? `${set.metrics[0].quantity.label}, stacked` : axisLabelOf(set.metrics)
  const y = fitScale(
    { quantity, name },
    inView.flatMap(({ low, high, range = [] }) => [low, high, ...range]),
    settings,
  )
  const floored = (value: number) => (y.log ? Math.max(value, y.min) : value)

  const areas = bands.flatMap(({ curve: { color, isBaseline }, known }): Mark[] => {
    const lower = known.map(({ x, low }): XY => [x, floored(low)])
    const upper = known.map(({ x, high }): XY => [x, floored(high)]).reverse()
    return isBaseline
      ? []
      : [{ kind: 'area', outline: [...lower, ...upper], color, opacity: isStacked ? 1 : 0.2 }]
  })
  const ranges = bands.flatMap(({ curve, known }) => {
    const [lower, upper] = [0, 1].map((end) =>
      known.flatMap(({ x, range }): XY[] => (range ? [[x, floored(range[end])]] : [])),
    )
    return lower.length > 0 ? rangeMarks(lower, upper, curve.color) : []
  })
  const lines = bands.flatMap(
    ({ curve: { name, metric, color, dash, marker, isBaseline, pickedPoint }, samples, known }): Mark[] => {
      const dots = known.map(({ x, y, point, spread, error }) => ({
        at: [x, y] as XY,
        point,
        metric,
        tip: `${describeAt(axis, x)}\n${name}: ${formatSpread(spread, error)}`,
      }))
      const isFilled = isStacked && !isBaseline
      const plainSize = isBaseline || samples.length > MOST_DOTS ? 0 : DOT_SIZE
      const size = isFilled || marker === 'none' ? 0 : marker ? MARKER_SIZE : plainSize
      const points = samples.map((at): XY | null => at && [at.x, at.y])
      return [
        isFilled
          ? { kind: 'line', points, color: '#ffffff', weight: 0.3 }
          : { kind: 'line', points, color, dash },
        { kind: 'dots', dots, color, size, marker },
        {
          kind: 'dots',
          dots: dots.filter(({ point }) => point !== undefined && point === pickedPoint),
          color: INK,
          size: 0.34,
          isRing: true,
        },
      ]
    },
  )
  return {
    key: set.metrics.length > 1 ? quantity : set.metrics[0].id,
    x,
    y,
    marks: [...ranges, ...areas, ...lines],
  }
}

/** Curves that share an entry of the legend share its style. */
function restyled(curve: PlottedCurve, settings: FigureSettings): PlottedCurve {
  const {
    color,
    dash = curve.dash,
    marker,
  } = curveSettingsOf(settings, curve.key ?? (curve.legend ?? curve).name)
  return {
    ...curve,
    color: color ?? curve.color,
    dash,
    marker,
    legend: curve.legend && { ...curve.legend, color: color ?? curve.legend.color },
  }
}

/** Medians against one swept setting, each in a band of ± one MAD, or capacities on top of each other. */
export function curveFigure(
  axis: Axis,
  plain: CurveSet[],
  stacks: boolean,
  settings: FigureSettings,
): Figure {
  const sets = plain.map((set) => ({ ...set, curves: set.curves.map((curve) => restyled(curve, settings)) }))
  const own = scaleSettingsOf(settings, axis.parameter)
  const closeUp = {
    ...settings,
    scales: { ...settings.scales, [axis.parameter]: { ...own, max: own.closeUp } },
  }
  const isStacked = ({ metrics }: CurveSet) => stacks && metrics[0].quantity.order === 'summed'
  const panels = sets.flatMap((set) => {
    const whole = curvePanel(axis, set, isStacked(set), settings)
    if (
      settings.onePlot ||
      own.closeUp === undefined ||
      own.closeUp <= whole.x.min ||
      own.closeUp >= whole.x.max
    )
      return [whole]
    const part = curvePanel(axis, set, isStacked(set), closeUp)
    return [{ ...part, key: `${part.key} close-up`, y: whole.y }, whole]
  })
  const entries = sets.flatMap((set) =>
    set.curves.map((curve): [string, LegendEntry] => {
      const { name, color } = curve.legend ?? curve
      const look =
        isStacked(set) && !curve.isBaseline
          ? ({ swatch: 'box', styling: 'fill' } as const)
          : ({ swatch: curve.dash, marker: curve.marker, styling: 'line' } as const)
      return [curve.key ?? name, { name, key: curve.key, color, ...look }]
    }),
  )
  const legend = [...new Map(entries).values()]
  const hasRanges = sets.some(
    (set) => !isStacked(set) && set.curves.some(({ samples }) => samples.some(({ range }) => range)),
  )
  if (hasRanges) legend.push(RANGE_LEGEND)
  const plotted = sets.flatMap(({ curves }) => curves.flatMap(({ samples }) => samples))
  if (sets.some(({ curves }) => curves.some(({ pickedPoint }) => pickedPoint !== undefined)))
    legend.push({ name: 'Picked', color: INK, swatch: 'ring' })
  return {
    panels,
    legend,
    columns: columnsFor(panels.length),
    aspect: panels.length > 1 ? 0.78 : 0.62,
    caption: sets.some(isStacked)
      ? 'Each layer is the median of one metric over the masks. A median below zero has no height.'
      : `${describeSpreads(plotted, 'Lines are medians over the masks; bands are ± one median absolute deviation.', 'Bands')}${hasRanges ? ` ${RANGE_CAPTION}` : ''}`,
  }
}
