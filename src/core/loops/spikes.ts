import { spreadOf } from '../results/statistics'
import { bends, jitterOf, median } from './numbers'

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
  if (size <= least || Math.abs(before - after) > 1.5 * size) return 0
  const outOfOrder = Math.sign(before) * (response[i] - median(response.subarray(i - 2, i + 3)))
  return outOfOrder > 0.3 * size ? size : 0
}

/** With one side to go by, only a miss far larger than the steps there counts. */
function endExcursion(response: Float64Array, i: number, side: 1 | -1): number {
  const size = Math.abs(missFromTrend(response, i, side))
  const step = (distance: number) =>
    Math.abs(response[i + side * distance] - response[i + side * (distance + 1)])
  return size > 3 * middleOf(step(1), step(2), step(3)) ? size : 0
}

/** The indices of readings, alone or in pairs, that leave the trace and come straight back. */
export function findSpikes(response: Float64Array): number[] {
  const { q25, q75 } = spreadOf(response)
  const least = Math.max(8 * jitterOf(response), 0.02 * (q75 - q25))
  const bend = bends(response)
  const spikes: number[] = []
  for (let i = 0; i < response.length; i++) {
    const size =
      i < reach
        ? endExcursion(response, i, 1)
        : i >= response.length - reach
          ? endExcursion(response, i, -1)
          : innerExcursion(response, i, least)
    if (size <= least) continue
    // The lower quartile, since the spikes themselves bend the trace.
    if (size > 10 * spreadOf(bend.subarray(Math.max(0, i - 13), i + 12)).q25) spikes.push(i)
  }
  return spikes
}
