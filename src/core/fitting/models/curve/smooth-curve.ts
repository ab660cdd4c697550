// A readout computes with every corner of a curve that stands above the noise, true or not. So a curve keeps its corners
// only if the readings show them, and is otherwise the shortest Chebyshev series that follows them.
import {
  chebyshevColumns,
  combineColumns,
  counting,
  extentOf,
  highest,
  log,
  median,
  sum,
  width,
} from '../../../base'
import { type Curve, curveAt } from '../../../devices/curve'
import { toUnit } from '../../../devices/play-operators'
import { condense, type Samples } from '../../../measurements/samples'
import { solveOn, squaredMisfit, sumColumns } from '../../least-squares'
import { fitCurve, KNOTS, noiseVariances } from './fit-curve'

/** A longer series, or one with fewer points for each term, would swing between the points. */
const TERMS = { most: 24, pointsEach: 4 }
/** A series that leaves the straight pieces by this share of the response's range has swung across a gap in the drives. */
const MOST_SWING = 0.1
/** Keeps the sums positive definite, as a share of the first. */
const TINY_RIDGE = 1e-12
/** At most so many neighbouring readings are taken to be worth one. */
const MOST_ALIKE = 20

/** How many neighbouring readings are worth one, where a filter makes their noise alike. */
function readingsPerIndependent({ drive, response }: Samples, curve: Curve): number {
  const misses = drive.map((v, i) => response[i] - curveAt(curve, v))
  // That is (1 + ρ) / (1 − ρ), or Var(a + b) / Var(a − b). Medians keep out a stretch that the curve misses.
  const [together, apart] = [1, -1].map((sign) =>
    median(misses.slice(1).map((miss, i) => (miss + sign * misses[i]) ** 2)),
  )
  return Math.max(1, Math.min(MOST_ALIKE, together / apart || 1))
}

/** Each term, and each corner's place and height, has to pay its price in χ², by the extended BIC of Chen and Chen (2008). */
export function fitSmoothCurve(samples: Samples): Curve {
  const [pieces, points] = [fitCurve(samples), condense(samples, KNOTS.candidates)]
  const most = Math.min(TERMS.most, Math.floor(points.drive.length / TERMS.pointsEach))
  if (most < 3 || pieces.drive.length < 3) return pieces

  const range = extentOf(points.drive)
  const scales = Float64Array.from(noiseVariances(points), (variance, i) =>
    Math.sqrt(points.weight[i] / variance),
  )
  const columnsAt = (drives: number[]) =>
    chebyshevColumns(
      Float64Array.from(drives, (v) => toUnit(range, v)),
      most,
    )
  // A large constant level would use up the digits of the sums.
  const [level] = points.response
  const sums = sumColumns(
    columnsAt(points.drive),
    Float64Array.from(points.response, (y) => y - level),
    scales,
  )
  for (let j = 1; j < most; j++) sums.gram[j * most + j] += TINY_RIDGE * sums.gram[0]

  const price = log(samples.drive.length * most ** 2) * readingsPerIndependent(samples, pieces)
  function fitTerms(terms: number[]) {
    const weights = solveOn(sums.gram, sums.moments, terms)
    return { terms, weights, cost: squaredMisfit(sums, weights) + price * terms.length }
  }
  const cheapest = (options: number[][]) => highest(options.map(fitTerms), ({ cost }) => -cost)
  let best = cheapest(counting(1, most - 1).map((degree) => counting(0, degree)))
  // Lower terms go too if they do not pay, such as the even ones of a symmetric curve.
  while (best.terms.length > 2) {
    const shorter = cheapest(best.terms.slice(1).map((term) => best.terms.filter((other) => other !== term)))
    if (shorter.cost > best.cost) break
    best = shorter
  }

  const misses = points.drive.map((v, i) => (scales[i] * (points.response[i] - curveAt(pieces, v))) ** 2)
  if (!(best.cost < sum(misses) + price * (2 * pieces.drive.length - 2))) return pieces
  const drive = counting(0, KNOTS.most - 1).map((i) => range[0] + (width(range) * i) / (KNOTS.most - 1))
  const response = Array.from(combineColumns(columnsAt(drive), best.weights), (y) => y + level)
  const swing = extentOf(drive.map((v, i) => Math.abs(response[i] - curveAt(pieces, v))))[1]
  return swing > MOST_SWING * width(extentOf(points.response)) ? pieces : { drive, response }
}
