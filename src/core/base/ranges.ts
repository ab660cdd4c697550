export type Range = [low: number, high: number]

export const width = ([low, high]: Range) => high - low

/** What two ranges share. Its width is negative if they lie apart. */
export const overlapOf = (a: Range, b: Range): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]

/** The lowest and the highest value. NaN is passed over. */
export function extentOf(values: ArrayLike<number>): Range {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
  }
  return [low, high]
}

/** The whole numbers from `first` to `last`, both included. */
export const counting = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i)
