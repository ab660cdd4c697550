export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export const productOf = (values: number[]) => values.reduce((product, value) => product * value, 1)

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

/** Pearson's, over the length of `a`. It is 0 if either is constant. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let [meanA, meanB, product, squaresA, squaresB] = [0, 0, 0, 0, 0]
  for (let i = 0; i < a.length; i++) {
    meanA += a[i] - a[0]
    meanB += b[i] - b[0]
  }
  meanA = a[0] + meanA / a.length
  meanB = b[0] + meanB / a.length
  for (let i = 0; i < a.length; i++) {
    product += (a[i] - meanA) * (b[i] - meanB)
    squaresA += (a[i] - meanA) ** 2
    squaresB += (b[i] - meanB) ** 2
  }
  return product / (Math.sqrt(squaresA) * Math.sqrt(squaresB)) || 0
}

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values)
  return values.map((value) => value - centre)
}

/** The sums of the first 0, 1, 2, … values, so that the sum over any stretch is one subtraction. */
export function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1)
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i]
  return sums
}

/** The least-squares line y = slope·x + offset. It is level if x is constant. */
export function regressionLine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
): { slope: number; offset: number } {
  const slope = correlation(x, y) * Math.sqrt(squaredDeviations(y) / squaredDeviations(x)) || 0
  return { slope, offset: mean(y) - slope * mean(x) }
}

/** The item with the highest score, and the first of equals. */
export function highest<T>(items: T[], scoreOf: (item: T) => number): T {
  const scores = items.map(scoreOf)
  return items[scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0)]
}

/** From each value to the next. */
export const differences = (values: Float64Array) => values.subarray(1).map((value, i) => value - values[i])

/** At a place with a fraction, on the straight line between its neighbours. */
export function valueBetween(values: Float64Array, place: number): number {
  const row = Math.floor(place)
  return place === row ? values[row] : values[row] + (place - row) * (values[row + 1] - values[row])
}

/** What is left of `y` about its least-squares line in `x`. */
export function residualsOf(x: Float64Array, y: Float64Array): Float64Array {
  const { slope, offset } = regressionLine(x, y)
  return y.map((value, i) => value - slope * x[i] - offset)
}
