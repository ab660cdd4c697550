// Spikes: one or two readings that leave the trace and come straight back. They are set aside before any model is fitted.
import { extentOf, mean, measureSpread, median, type Range, width } from '../base'
import { bends, noiseOverTime } from './noise'
import type { Readings } from './samples'
import { markSteps } from './steps'

/** The readings on each side that give its trend. */
const REACH = 4
/** A spike stands out from the noise, from the response's interquartile range, and from the bends around it. */
const LEAST_SPIKE = { deviations: 8, ofQuartiles: 0.02, bends: 10 }
/** The trends of the two sides agree within this many times its size, and it is out of order by this share of that. */
const INNER = { agreement: 3, outOfOrder: 0.3 }
/** At an end it is this many times the usual step there, and this many times the miss of its neighbour. */
const AT_END = { steps: 3, neighbourMisses: 8 }
/** The readings over which the usual bend is taken: enough for a quartile, and few enough to be local. */
const NEARBY = { around: 12, oneSide: 30 }

const middleOf = (a: number, b: number, c: number) => Math.max(Math.min(a, b), Math.min(Math.max(a, b), c))

/** How far reading i lies from the trend on one side of it. A second spike there does not move the trend. */
function missFromTrend(response: Float64Array, i: number, side: 1 | -1): number {
  const along = (distance: number) =>
    (distance + 1) * response[i + side * distance] - distance * response[i + side * (distance + 1)]
  return response[i] - middleOf(along(1), along(2), along(3))
}

/** The size of the spike at reading i, or 0. A jump or a corner is none, since it continues the trend of one side. */
function innerExcursion(response: Float64Array, i: number, least: number): number {
  const [before, after] = [missFromTrend(response, i, -1), missFromTrend(response, i, 1)]
  const size = Math.min(Math.abs(before), Math.abs(after))
  if (size <= least || before * after < 0 || Math.abs(before - after) > INNER.agreement * size) return 0
  const outOfOrder = Math.sign(before) * (response[i] - median(response.subarray(i - 2, i + 3)))
  return outOfOrder > INNER.outOfOrder * size ? size : 0
}

/** The same near an end of the trace, where only one side has a trend. */
function endExcursion(response: Float64Array, i: number, side: 1 | -1): number {
  const size = Math.abs(missFromTrend(response, i, side))
  const step = (distance: number) =>
    Math.abs(response[i + side * distance] - response[i + side * (distance + 1)])
  const isOutermost = i === 0 || i === response.length - 1
  const trendHolds = Math.abs(missFromTrend(response, i + side, side)) < size / AT_END.neighbourMisses
  const standsAlone = trendHolds && (isOutermost || step(-1) > size / 2)
  return standsAlone && size > AT_END.steps * middleOf(step(1), step(2), step(3)) ? size : 0
}

/** The lower quartile of the bends near reading i, which spikes do not raise. Across a jump the noisier side counts. */
function usualBend(bend: Float64Array, i: number): number {
  const { around, oneSide } = NEARBY
  const sides = [
    bend.subarray(Math.max(0, i - 2 - oneSide), Math.max(0, i - 2)),
    bend.subarray(i + 1, i + 1 + oneSide),
  ]
  const parts = [
    bend.subarray(Math.max(0, i - 1 - around), i + around),
    ...sides.filter(({ length }) => length === oneSide),
  ]
  return Math.max(...parts.map((part) => measureSpread(part).q25))
}

function spikesAbove(response: Float64Array, least: number): number[] {
  const bend = bends(response)
  const spikes: number[] = []
  for (let i = 0; i < response.length; i++) {
    const nearEnd = i < REACH || i >= response.length - REACH
    const size = nearEnd ? endExcursion(response, i, i < REACH ? 1 : -1) : innerExcursion(response, i, least)
    if (size > least && size > LEAST_SPIKE.bends * usualBend(bend, i)) spikes.push(i)
  }
  return spikes
}

function spikesAlongSweeps(response: Float64Array): number[] {
  const { q25, q75 } = measureSpread(response)
  const least = Math.max(
    LEAST_SPIKE.deviations * noiseOverTime(response),
    LEAST_SPIKE.ofQuartiles * (q75 - q25),
  )
  const plain = spikesAbove(response, least)
  if (plain.length === 0) return plain
  // A large spike can hide a small one beside it, so look again with the large ones bridged.
  const bridged = response.slice()
  for (const i of plain) {
    const sides = ([-1, 1] as const).filter((side) => response[i + side * REACH] !== undefined)
    const misses = sides.map((side) => missFromTrend(response, i, side))
    bridged[i] -= mean(misses)
  }
  return [...new Set([...plain, ...spikesAbove(bridged, least)])].sort((a, b) => a - b)
}

/** The usual range of some values leaves out this share at each end, and at least two. */
const UNUSUAL = 0.001
/** Among steps, a spike lies beyond the usual range of all responses by this share of it. */
const FAR_BEYOND = 0.25

function usualRangeOf(values: Float64Array): Range {
  const [sorted, skipped] = [values.toSorted(), Math.max(2, Math.floor(UNUSUAL * values.length))]
  return [sorted[skipped], sorted[sorted.length - 1 - skipped]]
}

/** Steps have no trend to leave, and a rare history may give a rare response. So only an absurd one to a usual drive counts. */
function spikesAmongSteps({ drive, response }: Readings, rows: number[]): number[] {
  if (rows.length === 0) return []
  const [drives, responses] = [drive, response].map(usualRangeOf)
  const beyond = (value: number, [low, high]: Range) => Math.max(low - value, value - high) / (high - low)
  return rows.filter(
    (row) => beyond(drive[row], drives) <= 0 && beyond(response[row], responses) > FAR_BEYOND,
  )
}

/** Where the drive itself leaves its trend by this share of its range, as in a pulse, the response may follow. */
const PULSE = 0.02

/** The indices of the outliers. */
export function findOutliers({ drive, response }: Readings): number[] {
  const [steps, least] = [markSteps({ drive }), PULSE * width(extentOf(drive))]
  const isPulse = (i: number) =>
    ([-1, 1] as const).every((side) => !(Math.abs(missFromTrend(drive, i, side)) <= least))
  const swept = spikesAlongSweeps(response).filter((i) => !steps[i] && !isPulse(i))
  const stepped = spikesAmongSteps(
    { drive, response },
    [...steps.keys()].filter((i) => steps[i]),
  )
  return [...swept, ...stepped].sort((a, b) => a - b)
}
