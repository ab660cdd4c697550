import { spreadOf } from '../results/statistics'

export type Range = [number, number]

/** The median of |ξ| for a standard normal ξ. */
export const normalMedianSize = 0.6745

export const median = (values: ArrayLike<number>) => spreadOf(values).median

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0)

export const width = ([from, to]: Range) => to - from

export function rangeOf(values: ArrayLike<number>): Range {
  let [least, most] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i])
    most = Math.max(most, values[i])
  }
  return [least, most]
}

export function squaredDeviations(values: Float64Array): number {
  const mean = values.reduce((total, value) => total + value, 0) / values.length
  return values.reduce((total, value) => total + (value - mean) ** 2, 0)
}

/** The size of each second difference, which is zero along an evenly sampled line. */
export function bends(values: Float64Array): Float64Array {
  return values.subarray(2).map((next, i) => Math.abs(next - 2 * values[i + 1] + values[i]))
}

/** The standard deviation of white noise on a record that is smooth nearly everywhere. */
export const jitterOf = (values: Float64Array) => median(bends(values)) / (normalMedianSize * Math.sqrt(6))
