export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export const mean = (values: ArrayLike<number>) => sum(values) / values.length

/** Σ (value − mean)². Divided by the count, it is the population variance. */
export function squaredDeviations(values: ArrayLike<number>): number {
  const centre = mean(values)
  let total = 0
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2
  return total
}

/** Σ (a − b)², over the length of `a`. */
export function squaredDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2
  return total
}

export interface Spread {
  median: number
  /** Median absolute deviation, unscaled. */
  mad: number
  q25: number
  q75: number
  n: number
}

/** By linear interpolation between the sorted values. */
function quantile(sorted: Float64Array, share: number): number {
  const position = (sorted.length - 1) * share
  const below = sorted[Math.floor(position)]
  return below + (sorted[Math.ceil(position)] - below) * (position % 1)
}

export function measureSpread(values: ArrayLike<number>): Spread {
  const sorted = new Float64Array(values).sort()
  const median = quantile(sorted, 0.5)
  const mad = quantile(sorted.map((value) => Math.abs(value - median)).sort(), 0.5)
  return { median, mad, q25: quantile(sorted, 0.25), q75: quantile(sorted, 0.75), n: sorted.length }
}

export const median = (values: ArrayLike<number>) => quantile(new Float64Array(values).sort(), 0.5)
