// How rough readings are from one to the next, which says what counts as a turn, a jump or a corner. Each estimate takes the
// signal to be smooth nearly everywhere, and goes by medians. The noise that studies get is in readout-noise.ts.
import { measureSpread, median } from '../base'
import { condense, type Readings, type Samples, samplesBetween } from './samples'

/** The median and the lower quartile of |ξ|, for a standard normal ξ. */
const NORMAL_SIZE = { median: 0.6745, quartile: 0.3186 }

/** The size of each second difference, which is zero along an evenly sampled line. */
export function bends(values: Float64Array): Float64Array {
  return values.subarray(2).map((next, i) => Math.abs(next - 2 * values[i + 1] + values[i]))
}

/** From each value's neighbours in time. A second difference has 6 times the variance of one value. */
export const noiseOverTime = (values: Float64Array) =>
  median(bends(values)) / (NORMAL_SIZE.median * Math.sqrt(6))

/**
 * How far each inner point of condensed samples lies from the cubic through its four neighbours, scaled to
 * the noise of one reading. A cubic, so that the curvature of a coarse sweep does not pass for noise.
 */
function roughness({ drive, response, weight }: Samples): number[] {
  const sizes: number[] = []
  for (let i = 2; i < drive.length - 2; i++) {
    const neighbours = [i - 2, i - 1, i + 1, i + 2]
    let miss = response[i]
    let variance = 1 / weight[i]
    for (const j of neighbours) {
      let share = 1
      for (const k of neighbours) if (k !== j) share *= (drive[i] - drive[k]) / (drive[j] - drive[k])
      miss -= share * response[j]
      variance += share ** 2 / weight[j]
    }
    sizes.push(Math.abs(miss) / Math.sqrt(variance))
  }
  return sizes
}

/** In a coarse sweep a jump can spoil half the points. So the noise is at most this many times what the lower quartile says. */
const OVER_QUARTILE = 3

/** From each reading's neighbours along the drive, within its own sweep. */
export function noiseAlongSweeps(readings: Readings, sweeps: Record<'first' | 'last', number>[]): number {
  const sizes = sweeps.flatMap(({ first, last }) =>
    roughness(condense(samplesBetween(readings, first, last))),
  )
  if (sizes.length === 0) return 0
  const { median, q25 } = measureSpread(sizes)
  return Math.min(median / NORMAL_SIZE.median, (OVER_QUARTILE * q25) / NORMAL_SIZE.quartile)
}

/** The points on each side that give the local noise. */
const NEARBY = 10

/** At each of some condensed points: the larger of the overall and the local noise, which often grows with the response. */
export function noiseAtPoints(points: Samples): number[] {
  const sizes = roughness(points)
  const overall = median(sizes)
  // The first size is that of the third point.
  const near = (i: number) => median(sizes.slice(Math.max(0, i - 2 - NEARBY), i - 1 + NEARBY))
  return points.drive.map((_, i) => (sizes.length > 0 ? Math.max(overall, near(i)) / NORMAL_SIZE.median : 0))
}
