import { companionsOf } from '../results/layout'
import { companionMetric, companions, type Companion } from '../results/metric-names'
import type { RunResults } from '../results/summary'
import { COMPANION_STROKES, distinctStroke, GREY, orderedColors } from './colors'
import type { Curve, CurveSet } from './curves'
import { rising, type Layout, type Lookup } from './layout'
import { byQuantity, familyOf, metricName } from './metrics'
import { formatSetting } from './numbers'
import type { FigureSettings } from './settings'

/** A baseline's curves that lie within this share of each other are drawn once. */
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

/** `own` has the companion's curve for each of the device's, in that one's name and colour. */
function companionCurves(companion: Companion, own: Curve[]): Curve[] {
  const name = companions[companion]
  const known = own.filter(({ samples }) => samples.some(({ spread }) => spread))
  if (known.length === 0) return []
  const stroke = COMPANION_STROKES[companion]
  if (known.every((curve) => isSameCurve(curve, known[0])))
    return [{ ...known[0], name, ...stroke, isBaseline: true }]
  return known.map((curve) => ({
    ...curve,
    dash: stroke.dash,
    isBaseline: true,
    legend: { name, color: GREY },
    name: `${name}, ${curve.name}`,
  }))
}

/** One set per quantity, or per metric where a second axis makes a family of curves. */
export function curveSets(
  { study, pick }: RunResults,
  layout: Layout,
  lookup: Lookup,
  settings: FigureSettings,
): CurveSet[] {
  const [x, varied] = layout.plotted
  const groups = varied ? layout.metrics.map((metric) => [metric]) : byQuantity(layout.metrics)
  const samplesOf = (metric: string, rest: number[]) =>
    rising(x).map((at) => ({ x: at, ...lookup(metric, at, ...rest) }))
  return groups.map((metrics, g) => {
    const members = varied
      ? rising(varied).map((value) => ({
          name: `${varied.label} = ${formatSetting(value)}`,
          metric: metrics[0],
          rest: [value],
        }))
      : metrics.map((metric) => ({
          name: groups.length === 1 && metrics.length === 1 ? 'Device' : metricName(metric),
          metric,
          rest: [],
        }))
    const isOrdered = members.length > 3 && (varied !== undefined || familyOf(metrics[0]).order !== undefined)
    const ordered = orderedColors(members.length, settings.palette)
    // The panels share one legend, so a colour may not mean two things.
    const earlier = varied ? 0 : groups.slice(0, g).flat().length
    const curves = members.map(({ name, metric, rest }, c): Curve => ({
      name,
      ...(isOrdered ? { color: ordered[c], dash: 'solid' } : distinctStroke(earlier + c)),
      samples: samplesOf(metric, rest),
      pickedPoint: metric === pick?.metric ? pick.point : undefined,
    }))
    const levels = companionsOf(study).flatMap((companion) => {
      const own = members.map(({ metric, rest }, c) => ({
        ...curves[c],
        pickedPoint: undefined,
        samples: samplesOf(companionMetric(companion, metric), rest),
      }))
      return companionCurves(companion, own)
    })
    return { metrics, curves: [...curves, ...levels] }
  })
}
