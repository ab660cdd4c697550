import { InputError } from '../input-error'
import { fitCurve } from './curve-fit'
import type { Curve } from './model'
import { median, normalMedianSize, rangeOf, width, type Range } from './numbers'
import { addSample, condense, noSamples, roughness, type Samples } from './samples'
import { findSweeps, type Direction, type Sweep } from './sweeps'

/** One direction of the major loop. */
export interface Trace {
  /** The sweeps it is made of, each from the reading `from` on. */
  parts: { sweep: Sweep; from: number }[]
  samples: Samples
  /** The mean response, jumps included. */
  curve: Curve
}

/** A measurement with its sign restored and its outliers removed, split into sweeps. */
export interface Loop {
  drive: Float64Array
  response: Float64Array
  sweeps: Sweep[]
  rising: Trace
  falling: Trace
  driveSpan: number
  responseSpan: number
  /** The drive range that was measured in both directions. */
  overlap: Range
  /** The standard deviation of one reading. */
  noise: number
}

export const traceOf = (loop: Loop, direction: Direction) => (direction === 1 ? loop.rising : loop.falling)

type Readings = Pick<Loop, 'drive' | 'response'>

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
function majorTrace(readings: Readings, sweeps: Sweep[], direction: Direction, span: number): Trace {
  const position = (i: number) => direction * readings.drive[i]
  const candidates = sweeps.filter((sweep) => sweep.direction === direction)
  candidates.sort((a, b) => position(a.first) - position(b.first))
  const parts: Trace['parts'] = []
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

function noiseOf(readings: Readings, sweeps: Sweep[]): number {
  const sizes = sweeps.flatMap(({ first, last }) =>
    roughness(condense(samplesBetween(readings, first, last))),
  )
  return sizes.length > 0 ? median(sizes) / normalMedianSize : 0
}

export function prepareLoop(drive: Float64Array, response: Float64Array): Loop {
  const sweeps = findSweeps(drive)
  const driveSpan = width(rangeOf(drive))
  const responseSpan = width(rangeOf(response))
  if (responseSpan === 0) {
    throw new InputError('The response is constant. Choose the column that holds the measured signal.')
  }
  const readings = { drive, response }
  const rising = majorTrace(readings, sweeps, 1, driveSpan)
  const falling = majorTrace(readings, sweeps, -1, driveSpan)
  const [up, down] = [rangeOf(rising.samples.drive), rangeOf(falling.samples.drive)]
  const overlap: Range = [Math.max(up[0], down[0]), Math.min(up[1], down[1])]
  if (width(overlap) < 0.59 * driveSpan) {
    throw new InputError(
      'Much of the drive range is swept in one direction only, so the loop is incomplete. Include a whole cycle, back to its start.',
    )
  }
  // The floor stands for rounding, so that simulated data without noise takes the same path as any other.
  const noise = Math.max(noiseOf(readings, sweeps), 1e-6 * responseSpan)
  return { ...readings, sweeps, rising, falling, driveSpan, responseSpan, overlap, noise }
}
