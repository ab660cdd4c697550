// Finds where a series repeats itself beyond what its smoothness explains.
import { Matrix, solve } from 'ml-matrix'
import { centred, counting, median, runningSums, type Section, within } from '../../base'
import { slidingProducts } from '../../base/fourier'

const ORDER = 4
/** A series whose surprises are below this share of its own size, such as a sine, has nothing to learn by heart. */
const PREDICTABLE = 1e-5
const CLIP = 3
const REPEATED = 0.9
const OVERLAP = { rows: 30, share: 0.1 }

/** What is left of each value after a linear prediction from the few before it, in units of its usual size. */
function findSurprises(series: Float64Array): Float64Array | undefined {
  const values = centred(series)
  const lagged = counting(0, ORDER).map((lag) => values.subarray(ORDER - lag, values.length - lag))
  const products = lagged.map((a) =>
    lagged.map((b) => a.reduce((total, value, k) => total + value * b[k], 0)),
  )
  const [[squares, ...withPast], ...past] = products
  if (!(squares > 0)) return undefined
  const weights = solve(
    new Matrix(past.map((row) => row.slice(1))),
    Matrix.columnVector(withPast),
    true,
  ).to1DArray()
  const surprises = values.map((value, k) =>
    k < ORDER ? 0 : weights.reduce((rest, weight, i) => rest - weight * values[k - 1 - i], value),
  )
  const usual = median(surprises.map(Math.abs))
  if (usual <= PREDICTABLE * Math.sqrt(squares / values.length)) return undefined
  // Unclipped, one spike in each section would correlate perfectly.
  return surprises.map((value) => Math.max(-CLIP, Math.min(CLIP, value / usual)))
}

/** The least delay at which the test section repeats the training section in every input, if there is one. */
export function findRepeat(inputs: Float64Array[], [train, test]: [Section, Section]): number | undefined {
  const least = Math.max(OVERLAP.rows, Math.ceil(OVERLAP.share * test.count))
  if (Math.min(train.count, test.count) < least) return undefined
  const all = inputs.flatMap((values) => findSurprises(values) ?? [])
  if (all.length === 0) return undefined
  // At place p the test section starts `overhang` − p rows before the training section does.
  const overhang = test.count - least
  let places = counting(0, overhang + train.count - least)
  for (const surprises of all) {
    const [earlier, later] = [within(surprises, train), within(surprises, test)]
    const padded = new Float64Array(train.count + 2 * overhang)
    padded.set(earlier, overhang)
    const products = slidingProducts(padded, later)
    const [earlierSquares, laterSquares] = [padded, later].map((values) =>
      runningSums(values.map((value) => value * value)),
    )
    places = places.filter((p) => {
      const [from, to] = [Math.max(0, overhang - p), Math.min(test.count, overhang + train.count - p)]
      const sizes =
        (earlierSquares[p + to] - earlierSquares[p + from]) * (laterSquares[to] - laterSquares[from])
      return products[p] > REPEATED * Math.sqrt(sizes) && sizes > 0
    })
    if (places.length === 0) return undefined
  }
  return test.first - train.first + overhang - places[places.length - 1]
}
