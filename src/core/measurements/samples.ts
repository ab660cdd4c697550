import { extentOf, width } from '../base'
import { curveAt, type Curve } from '../devices/curve'

/** Readings in the order in which they were taken. */
export interface Readings {
  drive: Float64Array
  response: Float64Array
  /** Where each further record begins. The device may have been reset there. */
  joins?: number[]
}

export const splitAtJoins = ({ drive, response, joins = [] }: Readings): Readings[] =>
  [0, ...joins].map((first, r) => ({
    drive: drive.subarray(first, joins[r]),
    response: response.subarray(first, joins[r]),
  }))

/** Points in any order. A weight counts the readings that a point stands for. */
export interface Samples {
  drive: number[]
  response: number[]
  weight: number[]
}

export const noSamples = (): Samples => ({ drive: [], response: [], weight: [] })

export function addSample(samples: Samples, drive: number, response: number, weight = 1): void {
  samples.drive.push(drive)
  samples.response.push(response)
  samples.weight.push(weight)
}

export const joinSamples = (first: Samples, second: Samples): Samples => ({
  drive: first.drive.concat(second.drive),
  response: first.response.concat(second.response),
  weight: first.weight.concat(second.weight),
})

export function samplesBetween(
  { drive, response }: Readings,
  first: number,
  last: number,
  into = noSamples(),
) {
  for (let i = first; i <= last; i++) addSample(into, drive[i], response[i])
  return into
}

export function squaredError(curve: Curve, { drive, response, weight }: Samples): number {
  return drive.reduce((total, v, i) => total + weight[i] * (response[i] - curveAt(curve, v)) ** 2, 0)
}

/** Finer than any sweep needs. It is irrational so that no round drive lies on an edge, where rounding would pick its bin. */
const BINS_IN_RANGE = 5000 * Math.PI

/** Averages neighbours into at most `limit` points of strictly rising drive, densest where the data is. */
export function condense(samples: Samples, limit = Infinity): Samples {
  const range = extentOf(samples.drive)
  const bins = new Map<number, { drive: number; response: number; weight: number }>()
  samples.drive.forEach((v, i) => {
    const key = Math.round(((v - range[0]) / width(range)) * BINS_IN_RANGE)
    let bin = bins.get(key)
    if (!bin) bins.set(key, (bin = { drive: 0, response: 0, weight: 0 }))
    bin.drive += samples.weight[i] * v
    bin.response += samples.weight[i] * samples.response[i]
    bin.weight += samples.weight[i]
  })
  const ordered = [...bins].sort(([a], [b]) => a - b)
  const binsPerPoint = Math.max(1, Math.ceil(ordered.length / limit))
  const points = noSamples()
  for (let first = 0; first < ordered.length; first += binsPerPoint) {
    let [drive, response, weight] = [0, 0, 0]
    for (const [, bin] of ordered.slice(first, first + binsPerPoint)) {
      drive += bin.drive
      response += bin.response
      weight += bin.weight
    }
    addSample(points, drive / weight, response / weight, weight)
  }
  return points
}
