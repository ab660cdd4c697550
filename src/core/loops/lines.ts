import type { Loop } from './loop'
import type { Curve } from './model'
import type { Range } from './numbers'
import { condense, type Samples } from './samples'

export interface Line {
  slope: number
  offset: number
}

export interface Thresholds {
  thresholdLow: number
  thresholdHigh: number
}

/** Weighted sums of 1, x, y, x² and xy, about an origin within the data. */
type Moments = number[]

const coarseCuts = 48

export const lineAt = ({ slope, offset }: Line, v: number) => slope * v + offset

export const lineCurve = (line: Line, range: Range): Curve => ({
  drive: [...range],
  response: range.map((v) => lineAt(line, v)),
})

/** Entry k sums the first k points. */
function runningMoments({ drive, response, weight }: Samples, origin: [number, number]): Moments[] {
  const running = [[0, 0, 0, 0, 0]]
  drive.forEach((v, i) => {
    const [x, y] = [v - origin[0], response[i] - origin[1]]
    running.push([1, x, y, x * x, x * y].map((term, m) => running[i][m] + weight[i] * term))
  })
  return running
}

function regress([count, x, y, xx, xy]: Moments) {
  if (count < 0.5) return { slope: 0, intercept: 0, explained: -Infinity }
  const spread = xx - (x * x) / count
  const slope = spread > 1e-9 * xx ? (xy - (x * y) / count) / spread : 0
  return { slope, intercept: (y - slope * x) / count, explained: (y * y) / count + slope ** 2 * spread }
}

export function fitLine(samples: Samples): Line {
  const points = condense(samples)
  const origin: [number, number] = [points.drive[0], points.response[0]]
  const { slope, intercept } = regress(runningMoments(points, origin)[points.drive.length])
  return { slope, offset: origin[1] + intercept - slope * origin[0] }
}

/** The places at which a trace can be cut, each with the sums below and above it. */
function cutsOf(samples: Samples, origin: [number, number], given?: number) {
  const points = condense(samples, 2000)
  const running = runningMoments(points, origin)
  const cut = (threshold: number, count: number) => ({
    threshold,
    below: running[count],
    above: running[points.drive.length].map((total, m) => total - running[count][m]),
  })
  if (given !== undefined) return [cut(given, points.drive.filter((v) => v < given).length)]
  return points.drive.slice(1).map((v, i) => cut((points.drive[i] + v) / 2, i + 1))
}

/** The thresholds with which two straight branches fit the major loop best. Given ones are kept. */
export function bestLineThresholds(loop: Loop, given: Partial<Thresholds> = {}): Thresholds {
  const origin: [number, number] = [loop.drive[0], loop.response[0]]
  const lows = cutsOf(loop.falling.samples, origin, given.thresholdLow)
  const highs = cutsOf(loop.rising.samples, origin, given.thresholdHigh)
  const explained = (a: Moments, b: Moments) => regress(a.map((value, m) => value + b[m])).explained
  let best = { low: lows[0], high: highs[highs.length - 1], score: -Infinity }
  const search = (someLows: typeof lows, someHighs: typeof highs) => {
    for (const low of someLows) {
      for (const high of someHighs) {
        if (low.threshold > high.threshold) continue
        const score = explained(low.above, high.above) + explained(low.below, high.below)
        if (score > best.score) best = { low, high, score }
      }
    }
  }
  const thinned = (cuts: typeof lows) => cuts.filter((_, i) => i % Math.ceil(cuts.length / coarseCuts) === 0)
  search(thinned(lows), thinned(highs))
  for (let round = 0; round < 3; round++) {
    search(lows, [best.high])
    search([best.low], highs)
  }
  const thresholdLow = given.thresholdLow ?? Math.min(best.low.threshold, best.high.threshold)
  return { thresholdLow, thresholdHigh: given.thresholdHigh ?? Math.max(thresholdLow, best.high.threshold) }
}
