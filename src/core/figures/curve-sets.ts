import type { RunResults } from '../results/summary'
import type { FigureSettings } from '../study/figure-settings'
import { referenceId, referenceNames, type Reference } from '../study/references'
import { referencesOf } from '../study/score-columns'
import { describeAt } from '../study/sweep'
import { distinctStroke, GREY, orderedColors, REFERENCE_STROKES } from './colors'
import type { PlottedCurve, CurveSet } from './curves'
import { groupByQuantity } from './metrics'
import { rising, type Lookup, type PlotPlan } from './plot-plan'

/** A baseline's curves that lie within this share of each other are drawn once. */
const SAME_LEVEL = 1e-3

function isSameCurve(a: PlottedCurve, b: PlottedCurve): boolean {
  return a.samples.every(({ spread }, i) => {
    const other = b.samples[i].spread
    return (
      !spread ||
      !other ||
      Math.abs(spread.median - other.median) <= SAME_LEVEL * Math.max(0.1, Math.abs(other.median))
    )
  })
}

/** The curves of a baseline or of the validation. `own` has one for each of the device's, with its name and colour. */
function referenceCurves(reference: Reference, own: PlottedCurve[]): PlottedCurve[] {
  const name = referenceNames[reference]
  const known = own.filter(({ samples }) => samples.some(({ spread }) => spread))
  if (known.length === 0) return []
  const stroke = REFERENCE_STROKES[reference]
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
  plan: PlotPlan,
  lookup: Lookup,
  settings: FigureSettings,
): CurveSet[] {
  const [x, varied] = plan.plotted
  const groups = varied ? plan.metrics.map((metric) => [metric]) : groupByQuantity(plan.metrics)
  const samplesOf = (metricId: string, rest: number[]) =>
    rising(x).map((at) => ({ x: at, ...lookup(metricId, at, ...rest) }))
  return groups.map((metrics, g) => {
    const members = varied
      ? rising(varied).map((value) => ({
          name: describeAt(varied, value),
          metric: metrics[0],
          rest: [value],
        }))
      : metrics.map((metric) => ({
          name: groups.length === 1 && metrics.length === 1 ? 'Device' : metric.shortLabel,
          metric,
          rest: [],
        }))
    const isOrdered = members.length > 3 && (varied !== undefined || metrics[0].quantity.order !== undefined)
    const ordered = orderedColors(members.length, settings.palette)
    // The panels share one legend, so a colour may not mean two things.
    const earlier = varied ? 0 : groups.slice(0, g).flat().length
    const curves = members.map(({ name, metric, rest }, c): PlottedCurve => ({
      name,
      metric: metric.id,
      ...(isOrdered ? { color: ordered[c], dash: 'solid' } : distinctStroke(earlier + c)),
      samples: samplesOf(metric.id, rest),
      pickedPoint: metric.id === pick?.metric.id ? pick.point : undefined,
    }))
    const levels = referencesOf(study).flatMap((reference) => {
      const own = members.map(({ metric, rest }, c) => ({
        ...curves[c],
        pickedPoint: undefined,
        samples: samplesOf(referenceId(reference, metric.id), rest),
      }))
      return referenceCurves(reference, own)
    })
    return { metrics, curves: [...curves, ...levels] }
  })
}
