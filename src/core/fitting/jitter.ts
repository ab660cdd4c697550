import { median } from '../base'

/** The median of |ξ| for a standard normal ξ. */
export const normalMedianSize = 0.6745

/** The size of each second difference, which is zero along an evenly sampled line. */
export function bends(values: Float64Array): Float64Array {
  return values.subarray(2).map((next, i) => Math.abs(next - 2 * values[i + 1] + values[i]))
}

/** The standard deviation of white noise on a record that is smooth nearly everywhere. */
export const estimateJitter = (values: Float64Array) =>
  median(bends(values)) / (normalMedianSize * Math.sqrt(6))
