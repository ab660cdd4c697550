import { extentOf, width } from '../base'
import { curveAt, type Curve } from '../devices/curve'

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

export function joinSamples(first: Samples, second: Samples): Samples {
  return {
    drive: first.drive.concat(second.drive),
    response: first.response.concat(second.response),
    weight: first.weight.concat(second.weight),
  }
}

export function squaredError(curve: Curve, { drive, response, weight }: Samples): number {
  return drive.reduce((total, v, i) => total + weight[i] * (response[i] - curveAt(curve, v)) ** 2, 0)
}

/** Irrational, so that round drive values never sit on a bin edge, where the unit would decide their side. */
const binsInRange = 5000 * Math.PI

/** Averages neighbours into at most `limit` points of strictly rising drive, densest where the data is. */
export function condense(samples: Samples, limit = Infinity): Samples {
  const range = extentOf(samples.drive)
  const bins = new Map<number, { drive: number; response: number; weight: number }>()
  samples.drive.forEach((v, i) => {
    const key = Math.round(((v - range[0]) / width(range)) * binsInRange)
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

/**
 * How far each inner point of condensed samples lies from the cubic through its four neighbours, scaled to
 * the noise of one reading. A cubic, so that the curvature of a coarse sweep does not pass for noise.
 */
export function roughness({ drive, response, weight }: Samples): number[] {
  const sizes: number[] = []
  for (let i = 2; i < drive.length - 2; i++) {
    const neighbours = [i - 2, i - 1, i + 1, i + 2]
    let miss = response[i]
    let variance = 1 / weight[i]
    for (const j of neighbours) {
      let share = 1
      for (const k of neighbours) if (k !== j) share *= (drive[i] - drive[k]) / (drive[j] - drive[k])
      miss -= share * response[j]
      variance += share ** 2 / weight[j]
    }
    sizes.push(Math.abs(miss) / Math.sqrt(variance))
  }
  return sizes
}
