// Leaves out of long lines, and of clouds of dots, what the page is too coarse to show.
import type { XY } from '../figure'

/** Shorter lists are drawn as they are. */
const MOST_POINTS = 1000

/** Of each run of points within one column of this width, keeps the first, the lowest, the highest and the last. */
export function thinLine(points: XY[], columnWidth: number): XY[] {
  if (points.length <= MOST_POINTS) return points
  const columnOf = (i: number) => Math.floor(points[i][0] / columnWidth)
  const kept: XY[] = []
  for (let first = 0, end = 0; first < points.length; first = end) {
    let [low, high] = [first, first]
    for (; end < points.length && columnOf(end) === columnOf(first); end++) {
      if (points[end][1] < points[low][1]) low = end
      if (points[end][1] > points[high][1]) high = end
    }
    for (const i of new Set([first, Math.min(low, high), Math.max(low, high), end - 1])) kept.push(points[i])
  }
  return kept
}

/** Keeps one dot in each square of this size. */
export function thinDots(centres: XY[], size: number): XY[] {
  if (centres.length <= MOST_POINTS) return centres
  return [
    ...new Map(centres.map((at) => [at.map((length) => Math.floor(length / size)).join(), at])).values(),
  ]
}
