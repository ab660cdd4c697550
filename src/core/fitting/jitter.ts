import { measureSpread, median } from '../base'

/** The median of |ξ| for a standard normal ξ. */
export const normalMedianSize = 0.6745

const NORMAL_QUARTILE_SIZE = 0.3186

/**
 * The standard deviation of the noise, from the sizes of its draws. In a coarse sweep half of them can be spoilt by a
 * jump, and then the lower quartile tells.
 */
export function noiseAmong(sizes: number[]): number {
  const { median, q25 } = measureSpread(sizes)
  return Math.min(median / normalMedianSize, (3 * q25) / NORMAL_QUARTILE_SIZE)
}

/** The size of each second difference, which is zero along an evenly sampled line. */
export function bends(values: Float64Array): Float64Array {
  return values.subarray(2).map((next, i) => Math.abs(next - 2 * values[i + 1] + values[i]))
}

/** The standard deviation of white noise on a record that is smooth nearly everywhere. */
export const estimateJitter = (values: Float64Array) =>
  median(bends(values)) / (normalMedianSize * Math.sqrt(6))
