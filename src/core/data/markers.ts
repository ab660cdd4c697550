import type { Range } from '../base'

const nines = [99, 999, 9999, 99_999, 999_999, 9_999_999].flatMap((whole) =>
  ['', '.9', '.99', '.999', '.9999'].map((fraction) => Number(`${whole}${fraction}`)),
)
/** SCPI instruments answer 9.9e37 for an overflow, and 9.91e37 for no reading. */
const INSTRUMENT_CODES = [9.9e37, -9.9e37, 9.91e37]
const CUSTOMARY = new Set([
  ...nines.map((value) => -value),
  ...nines.filter((value) => value >= 999),
  ...INSTRUMENT_CODES,
  -999.25,
  1e30,
  -1e30,
])

/**
 * The customary marks of a missing value that occur in a column. One is `certain` if it lies further from
 * the other values than they spread, and `doubtful` if it lies outside them and is repeated.
 */
export function guessMarkers(values: Float64Array, extent: Range): { certain: number[]; doubtful: number[] } {
  if (extent.every((end) => !CUSTOMARY.has(end) && Math.abs(end) < INSTRUMENT_CODES[0]))
    return { certain: [], doubtful: [] }
  const counts = new Map<number, number>()
  const levels = new Set<number>()
  let [min, max] = [Infinity, -Infinity]
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if (Math.abs(value) >= 99 && CUSTOMARY.has(value)) counts.set(value, (counts.get(value) ?? 0) + 1)
    else if (!Number.isNaN(value)) {
      if (value < min) min = value
      if (value > max) max = value
      if (levels.size < 3) levels.add(value)
    }
  }
  const distance = (value: number) => Math.max(min - value, value - max)
  // A signal that switches between two or three levels has no spread to judge by.
  const isCertain = (value: number) =>
    INSTRUMENT_CODES.includes(value) || (levels.size === 3 && distance(value) > max - min)
  const found = [...counts.keys()]
  return {
    certain: found.filter(isCertain),
    doubtful: found.filter((value) => !isCertain(value) && distance(value) > 0 && counts.get(value) !== 1),
  }
}
