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

export function spreadOf(values: ArrayLike<number>): Spread {
  const sorted = new Float64Array(values).sort()
  const median = quantile(sorted, 0.5)
  const mad = quantile(sorted.map((value) => Math.abs(value - median)).sort(), 0.5)
  return { median, mad, q25: quantile(sorted, 0.25), q75: quantile(sorted, 0.75), n: sorted.length }
}
