import { mean, measureSpread, median } from '../base'
import { bends, estimateJitter } from './jitter'

const reach = 4

const middleOf = (a: number, b: number, c: number) => Math.max(Math.min(a, b), Math.min(Math.max(a, b), c))

/** How far reading i lies from the trend on one side of it. A second spike there does not move the trend. */
function missFromTrend(response: Float64Array, i: number, side: 1 | -1): number {
  const along = (distance: number) =>
    (distance + 1) * response[i + side * distance] - distance * response[i + side * (distance + 1)]
  return response[i] - middleOf(along(1), along(2), along(3))
}

/** A jump or a corner continues the trend on one of its sides, and a steep bend keeps its order. */
function innerExcursion(response: Float64Array, i: number, least: number): number {
  const [before, after] = [missFromTrend(response, i, -1), missFromTrend(response, i, 1)]
  const size = Math.min(Math.abs(before), Math.abs(after))
  if (size <= least || before * after < 0 || Math.abs(before - after) > 3 * size) return 0
  const outOfOrder = Math.sign(before) * (response[i] - median(response.subarray(i - 2, i + 3)))
  return outOfOrder > 0.3 * size ? size : 0
}

/** With one trend to go by, the miss must dwarf the steps there, and not be shared by a neighbour. */
function endExcursion(response: Float64Array, i: number, side: 1 | -1): number {
  const size = Math.abs(missFromTrend(response, i, side))
  const step = (distance: number) =>
    Math.abs(response[i + side * distance] - response[i + side * (distance + 1)])
  const isOutermost = i === 0 || i === response.length - 1
  const trendHolds = Math.abs(missFromTrend(response, i + side, side)) < size / 8
  const standsAlone = trendHolds && (isOutermost || step(-1) > size / 2)
  return standsAlone && size > 3 * middleOf(step(1), step(2), step(3)) ? size : 0
}

/** Noise may differ across a jump, so the louder side counts. Lower quartiles, as spikes bend the trace too. */
function usualBend(bend: Float64Array, i: number): number {
  const around = bend.subarray(Math.max(0, i - 13), i + 12)
  const sides = [bend.subarray(Math.max(0, i - 32), Math.max(0, i - 2)), bend.subarray(i + 1, i + 31)]
  return Math.max(
    ...[around, ...sides.filter((side) => side.length === 30)].map((part) => measureSpread(part).q25),
  )
}

function spikesAbove(response: Float64Array, least: number): number[] {
  const bend = bends(response)
  const spikes: number[] = []
  for (let i = 0; i < response.length; i++) {
    const nearEnd = i < reach || i >= response.length - reach
    const size = nearEnd ? endExcursion(response, i, i < reach ? 1 : -1) : innerExcursion(response, i, least)
    if (size > least && size > 10 * usualBend(bend, i)) spikes.push(i)
  }
  return spikes
}

/** The indices of readings, alone or in pairs, that leave the trace and come straight back. */
export function findSpikes(response: Float64Array): number[] {
  const { q25, q75 } = measureSpread(response)
  const least = Math.max(8 * estimateJitter(response), 0.02 * (q75 - q25))
  const plain = spikesAbove(response, least)
  if (plain.length === 0) return plain
  // A large spike can hide a small one beside it, so look again with the large ones bridged.
  const bridged = response.slice()
  for (const i of plain) {
    const sides = ([-1, 1] as const).filter((side) => response[i + side * reach] !== undefined)
    const misses = sides.map((side) => missFromTrend(response, i, side))
    bridged[i] -= mean(misses)
  }
  return [...new Set([...plain, ...spikesAbove(bridged, least)])].sort((a, b) => a - b)
}
