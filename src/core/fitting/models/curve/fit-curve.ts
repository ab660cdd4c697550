// A least-squares curve of straight pieces. It starts with many knots, and drops the weakest until all that are left
// matter, as in Friedman's MARS (1991).
import { extentOf, mean, width, type Range } from '../../../base'
import { curveAt, type Curve } from '../../../devices/curve'
import { noiseAtPoints } from '../../../measurements/noise'
import { condense, type Samples } from '../../../measurements/samples'

/** The time of a fit grows as the square of the candidates. At most about a hundred are kept, so that a study stays short. */
export const KNOTS = { candidates: 300, most: 98 }
/** A knot must gain this many noise variances, which is six deviations. One that follows noise would be scored as nonlinearity. */
const KNOT_PRICE = 36
/** Detail below this share of the response's range is not worth a knot, even in noiseless data. */
const FINEST_DETAIL = 1e-4

export function noiseVariances(points: Samples): number[] {
  const floor = (FINEST_DETAIL * width(extentOf(points.response))) ** 2 * mean(points.weight)
  return noiseAtPoints(points).map((noise) => Math.max(floor, noise ** 2))
}

/** The tridiagonal normal equations for the heights at the knots, which are indices of points. */
function normalEquations({ drive, response, weight }: Samples, knots: number[]) {
  const [diagonal, beside, right] = [0, 1, 2].map(() => new Array<number>(knots.length).fill(0))
  for (let i = 0, k = 0; i < drive.length; i++) {
    if (i > knots[k + 1]) k++
    const share = (drive[i] - drive[knots[k]]) / (drive[knots[k + 1]] - drive[knots[k]])
    diagonal[k] += weight[i] * (1 - share) ** 2
    diagonal[k + 1] += weight[i] * share ** 2
    beside[k] += weight[i] * share * (1 - share)
    right[k] += weight[i] * (1 - share) * response[i]
    right[k + 1] += weight[i] * share * response[i]
  }
  return { diagonal, beside, right }
}

/** The least-squares heights, and the squared error that dropping each inner knot would add. */
function solve(points: Samples, knots: number[]) {
  const { diagonal, beside, right: heights } = normalEquations(points, knots)
  const last = knots.length - 1
  const factor = beside.slice()
  for (let k = 0; k < last; k++) {
    factor[k] = beside[k] / diagonal[k]
    diagonal[k + 1] -= factor[k] * beside[k]
    heights[k + 1] -= factor[k] * heights[k]
  }
  const variance = diagonal.map((pivot) => 1 / pivot)
  heights[last] /= diagonal[last]
  for (let k = last - 1; k >= 0; k--) {
    heights[k] = heights[k] / diagonal[k] - factor[k] * heights[k + 1]
    variance[k] += factor[k] ** 2 * variance[k + 1]
  }
  const gains = knots.map((knot, k) => {
    if (k === 0 || k === last) return Infinity
    const [before, after] = [points.drive[knots[k - 1]], points.drive[knots[k + 1]]]
    const b = (points.drive[knot] - before) / (after - before)
    const a = 1 - b
    const kink = heights[k] - a * heights[k - 1] - b * heights[k + 1]
    const own = variance[k] + a * a * variance[k - 1] + b * b * variance[k + 1]
    const shared = a * factor[k - 1] * variance[k] + b * factor[k] * variance[k + 1] * (1 + a * factor[k - 1])
    return kink ** 2 / (own + 2 * shared)
  })
  return { heights, gains }
}

export function fitCurve(samples: Samples): Curve {
  const points = condense(samples, KNOTS.candidates)
  if (points.drive.length < 3) return { drive: points.drive, response: points.response }
  const noise = noiseVariances(points)
  const knots = points.drive.map((_, i) => i)
  for (;;) {
    const { heights, gains } = solve(points, knots)
    let [weakest, leastWorth] = [0, Infinity]
    for (let k = 1; k < knots.length - 1; k++) {
      const worth = noise[knots[k]] > 0 ? gains[k] / noise[knots[k]] : 0
      if (worth < leastWorth) [weakest, leastWorth] = [k, worth]
    }
    if (leastWorth > KNOT_PRICE && knots.length <= KNOTS.most)
      return { drive: knots.map((knot) => points.drive[knot]), response: heights }
    knots.splice(weakest, 1)
  }
}

/** Continues each end straight on, to span `range`. A long reach takes its slope from a long stretch. */
export function extendCurve(curve: Curve, range: Range): Curve {
  const seen = extentOf(curve.drive)
  if (width(seen) === 0) return { drive: [...range], response: [curve.response[0], curve.response[0]] }
  const continued = (end: number, target: number) => {
    const reach = target - end
    if (reach === 0) return curveAt(curve, end)
    const stretch = Math.sign(reach) * Math.min(Math.abs(reach), width(seen))
    return curveAt(curve, end) + ((curveAt(curve, end) - curveAt(curve, end - stretch)) * reach) / stretch
  }
  // An end knot within rounding of the range's end is moved there, not doubled.
  const margin = 1e-9 * width(range)
  const inner = curve.drive.filter((v) => v > range[0] + margin && v < range[1] - margin)
  const [first, last] = range.map((target, side) => continued(seen[side], target))
  const response = [first, ...inner.map((v) => curveAt(curve, v)), last]
  return { drive: [range[0], ...inner, range[1]], response }
}
