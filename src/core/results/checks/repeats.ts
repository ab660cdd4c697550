// Finds where the test section of a series repeats its training section.
import {
  centred,
  correlation,
  counting,
  runningSums,
  type Section,
  squaredDeviations,
  within,
} from '../../base'
import { slidingProducts } from '../../base/fourier'

/** A smooth or seasonal series comes near its own past by nature, so only a copy counts. A random one never does. */
const REPEATED = { random: 0.9, other: 1 - 1e-10 }
/** A random series correlates by less than this with itself, up to so many samples later. */
const RANDOM = { correlation: 0.3, delays: 30 }
const OVERLAP = { rows: 30, share: 0.1 }

export const isRandom = (values: Float64Array) =>
  counting(1, RANDOM.delays).every(
    (delay) => Math.abs(correlation(values.subarray(delay), values)) < RANDOM.correlation,
  )

/** The least delay at which the test section repeats the training section in every input, if there is one. */
export function findRepeat(inputs: Float64Array[], [train, test]: [Section, Section]): number | undefined {
  const least = Math.max(OVERLAP.rows, Math.ceil(OVERLAP.share * test.count))
  if (Math.min(train.count, test.count) < least) return undefined
  // At place p the test section starts `overhang` − p rows before the training section does.
  const overhang = test.count - least
  let places = counting(0, overhang + train.count - least)
  for (const values of inputs.map(centred)) {
    const [earlier, later] = [within(values, train), within(values, test)]
    const enough = isRandom(earlier) ? REPEATED.random : REPEATED.other
    const padded = new Float64Array(train.count + 2 * overhang)
    padded.set(earlier, overhang)
    const products = slidingProducts(padded, later)
    const [earlierSquares, laterSquares] = [padded, later].map((part) =>
      runningSums(part.map((value) => value * value)),
    )
    places = places.filter((p) => {
      const [from, to] = [Math.max(0, overhang - p), Math.min(test.count, overhang + train.count - p)]
      const sizes =
        (earlierSquares[p + to] - earlierSquares[p + from]) * (laterSquares[to] - laterSquares[from])
      return (
        products[p] > enough * Math.sqrt(sizes) &&
        squaredDeviations(later.subarray(from, Math.min(to, from + least))) > 0
      )
    })
    if (places.length === 0) return undefined
  }
  return test.first - train.first + overhang - places[places.length - 1]
}
