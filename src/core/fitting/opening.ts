import { squaredDeviations, sum, width } from '../base'
import { type Curve, curveAt, midwayBetween } from '../devices/curve'
import { fitCurve } from './curve-fit'
import type { LoopSide, MeasuredLoop } from './measured-loop'
import { joinSamples } from './samples'
import type { Direction } from './sweeps'

const binCount = 23
const gridSize = 2000
/** Beyond a gradual threshold, at most this share of the squared opening is given up, at most at this NRMSE. */
const tailShare = 0.05
const tailError = 0.025

/** The falling trace minus the rising one. */
export const openingAt = (loop: MeasuredLoop, v: number) =>
  curveAt(loop.falling.curve, v) - curveAt(loop.rising.curve, v)

export const centreCurve = (loop: MeasuredLoop) =>
  fitCurve(joinSamples(loop.rising.samples, loop.falling.samples))

/** The middles of equal cells across the range measured both ways. */
export function gridOf({ overlap }: MeasuredLoop): number[] {
  return Array.from({ length: gridSize }, (_, i) => overlap[0] + ((i + 0.5) / gridSize) * width(overlap))
}

function binnedOffsets({ overlap }: MeasuredLoop, { samples, curve }: LoopSide, centre: Curve) {
  const bins = Array.from({ length: binCount }, () => ({ count: 0, offset: 0, scatter: 0 }))
  samples.drive.forEach((v, i) => {
    const bin = bins[Math.round(((v - overlap[0]) / width(overlap)) * (binCount - 1 + 1 / Math.PI))]
    if (!bin) return
    bin.count++
    bin.offset += samples.response[i] - curveAt(centre, v)
    bin.scatter += (samples.response[i] - curveAt(curve, v)) ** 2
  })
  return bins
}

/** The directions must differ by more than chance allows, and somewhere by more than a reading scatters. */
export function isOpen(loop: MeasuredLoop): boolean {
  // One curve through both directions could zigzag between them, where they never visit the same drives.
  const centre = midwayBetween(loop.rising.curve, loop.falling.curve)
  const falling = binnedOffsets(loop, loop.falling, centre)
  const bins = binnedOffsets(loop, loop.rising, centre)
    .map((up, b) => ({ up, down: falling[b] }))
    .filter(({ up, down }) => up.count > 0 && down.count > 0)
    .map(({ up, down }) => ({
      opening: Math.abs(down.offset / down.count - up.offset / up.count),
      variance: Math.max(loop.noise ** 2, (up.scatter + down.scatter) / (up.count + down.count)),
      inverseCount: 1 / up.count + 1 / down.count,
    }))
  const chiSquared = sum(bins.map((bin) => bin.opening ** 2 / (bin.variance * bin.inverseCount)))
  return (
    chiSquared > bins.length + 7 * Math.sqrt(2 * bins.length) &&
    bins.some(({ opening, variance }) => opening > Math.max(Math.sqrt(variance), 1e-3 * loop.responseSpan))
  )
}

/**
 * True for a loop with a lobe on either side of zero drive. Each lobe then has to be judged alone: a current
 * limit can make one a hundred times smaller than the other.
 */
export function isPinched(loop: MeasuredLoop): boolean {
  return [-1, 1].every((sign) => {
    const half = gridOf(loop).filter((v) => sign * v > 0)
    const opening = Math.max(0, ...half.map((v) => Math.abs(openingAt(loop, v))))
    const swing = Math.max(
      ...half.map((v) => Math.abs(curveAt(loop.rising.curve, v) - curveAt(loop.rising.curve, 0))),
    )
    return opening > Math.max(4 * Math.abs(openingAt(loop, 0)), 0.05 * swing, 3 * loop.noise)
  })
}

/** The cell at which an opening that tapers in a long straight line through `cell` comes to nothing. */
function apexOfTaper(openings: number[], cell: number): number | undefined {
  const share = (at: number) => openings[Math.round(at)] / openings[cell]
  let nearApex = cell
  while (nearApex > 0 && share(nearApex) > 0.2) nearApex--
  const length = (cell - nearApex) / 0.8
  const isStraight = [-0.5, 0.5, 1].every((along) => Math.abs(share(cell + along * length) - 1 - along) < 0.2)
  const isInside = cell - length > 0.05 * gridSize
  return isStraight && isInside && length > 0.05 * gridSize ? Math.round(cell - length) : undefined
}

/**
 * Where the loop has all but closed, going in `direction`, and the area of the opening left beyond that.
 * `meeting` is where the branches meet, if they simply run into each other.
 */
export function closingPoint(loop: MeasuredLoop, direction: Direction, pinched: boolean) {
  const inwards = gridOf(loop).filter((v) => !pinched || direction * v > 0)
  if (direction === 1) inwards.reverse()
  const openings = inwards.map((v) => openingAt(loop, v))
  const variance = squaredDeviations(loop.response) / loop.response.length
  // Only one direction in two misses the tail.
  const affordable = 2 * gridSize * variance * tailError ** 2
  let allowance = Math.min(affordable, tailShare * sum(openings.map((opening) => opening ** 2)))
  let cell = 0
  while (cell < inwards.length - 1 && (allowance -= openings[cell] ** 2) > 0) cell++
  const tailArea = ((sum(openings.slice(0, cell)) + openings[cell] / 2) * width(loop.overlap)) / gridSize
  const apex = apexOfTaper(openings, cell)
  return { drive: inwards[cell], tailArea, meeting: apex === undefined ? undefined : inwards[apex] }
}
