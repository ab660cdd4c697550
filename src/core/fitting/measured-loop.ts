import { extentOf, InputError, overlapOf, type Range, width } from '../base'
import type { Curve } from '../devices/curve'
import { fitCurve } from './curve-fit'
import { noiseAmong } from './jitter'
import { addSample, condense, noSamples, roughness, type Samples } from './samples'
import { type Direction, findSweeps, type Sweep } from './sweeps'

/** One direction of the major loop. */
export interface LoopSide {
  /** The sweeps it is made of, each from the reading `from` on. */
  parts: { sweep: Sweep; from: number }[]
  samples: Samples
  /** The mean response, jumps included. */
  curve: Curve
}

/** A measurement with its sign restored and its outliers removed, split into sweeps. */
export interface MeasuredLoop {
  drive: Float64Array
  response: Float64Array
  sweeps: Sweep[]
  rising: LoopSide
  falling: LoopSide
  driveSpan: number
  responseSpan: number
  /** The drive range that was measured in both directions. */
  overlap: Range
  /** The standard deviation of one reading. */
  noise: number
}

export const sideOf = (loop: MeasuredLoop, direction: Direction) =>
  direction === 1 ? loop.rising : loop.falling

export type Readings = Pick<MeasuredLoop, 'drive' | 'response'>

export function samplesBetween(
  { drive, response }: Readings,
  first: number,
  last: number,
  into = noSamples(),
) {
  for (let i = first; i <= last; i++) addSample(into, drive[i], response[i])
  return into
}

/**
 * Only a sweep from the far end of the range is sure to start on a known branch. Minor loops and a start in
 * mid-cycle therefore only fill in what the fuller sweeps do not reach.
 */
function majorSide(readings: Readings, sweeps: Sweep[], direction: Direction, span: number): LoopSide {
  const position = (i: number) => direction * readings.drive[i]
  const candidates = sweeps.filter((sweep) => sweep.direction === direction)
  candidates.sort((a, b) => position(a.first) - position(b.first))
  const parts: LoopSide['parts'] = []
  const samples = noSamples()
  let [groupStart, reachedByFuller, reached] = [-Infinity, -Infinity, -Infinity]
  for (const sweep of candidates) {
    if (position(sweep.first) > groupStart + 0.049 * span) {
      groupStart = position(sweep.first)
      reachedByFuller = reached
    }
    if (position(sweep.last) <= reachedByFuller + 0.011 * span) continue
    let from = sweep.first
    while (position(from) <= reachedByFuller) from++
    parts.push({ sweep, from })
    samplesBetween(readings, from, sweep.last, samples)
    reached = Math.max(reached, position(sweep.last))
  }
  return { parts, samples, curve: fitCurve(samples) }
}

function estimateNoise(readings: Readings, sweeps: Sweep[]): number {
  const sizes = sweeps.flatMap(({ first, last }) =>
    roughness(condense(samplesBetween(readings, first, last))),
  )
  return sizes.length > 0 ? noiseAmong(sizes) : 0
}

export function prepareLoop(drive: Float64Array, response: Float64Array): MeasuredLoop {
  const sweeps = findSweeps(drive)
  const driveSpan = width(extentOf(drive))
  const responseSpan = width(extentOf(response))
  if (responseSpan === 0) {
    throw new InputError('The response is constant. Choose the column that holds the measured signal.')
  }
  const readings = { drive, response }
  const rising = majorSide(readings, sweeps, 1, driveSpan)
  const falling = majorSide(readings, sweeps, -1, driveSpan)
  const [up, down] = [extentOf(rising.samples.drive), extentOf(falling.samples.drive)]
  const overlap = overlapOf(up, down)
  if (width(overlap) < 0.59 * driveSpan) {
    throw new InputError(
      'Much of the drive range is swept in one direction only, so the loop is incomplete. Include a whole cycle, back to its start.',
    )
  }
  // The floor stands for rounding, so that simulated data without noise takes the same path as any other.
  const noise = Math.max(estimateNoise(readings, sweeps), 1e-6 * responseSpan)
  return { ...readings, sweeps, rising, falling, driveSpan, responseSpan, overlap, noise }
}
