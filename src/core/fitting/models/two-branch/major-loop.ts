// The rising and the falling side of a measurement's major loop.
import { extentOf, overlapOf, type Range, refuse, width } from '../../../base'
import type { Curve } from '../../../devices/curve'
import { noiseAlongSweeps } from '../../../measurements/noise'
import { noSamples, type Readings, type Samples, samplesBetween } from '../../../measurements/samples'
import { type Direction, findSweeps, type Sweep } from '../../../measurements/sweeps'
import { fitCurve } from '../curve/fit-curve'

/** As shares of the range: how far the tips of like sweeps may lie apart, and about one step of a usual sweep. */
export const NEAR = { tip: 0.049, step: 0.011 }
/** A loop has over half of its range swept both ways. One cycle that starts in the middle and stops short has half. */
const LEAST_OVERLAP = 0.59
/** The least noise, as a share of the response's range. It stands for rounding, so that exact data needs no special case. */
const NOISE_FLOOR = 1e-6

/** One direction of the major loop. */
export interface LoopSide {
  /** The sweeps it is made of, each from the reading `from` on. */
  parts: { sweep: Sweep; from: number }[]
  samples: Samples
  /** The mean response, jumps included. */
  curve: Curve
}

/** Readings, split into sweeps. */
export interface MeasuredLoop extends Readings {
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
    if (position(sweep.first) > groupStart + NEAR.tip * span) {
      groupStart = position(sweep.first)
      reachedByFuller = reached
    }
    if (position(sweep.last) <= reachedByFuller + NEAR.step * span) continue
    let from = sweep.first
    while (position(from) <= reachedByFuller) from++
    parts.push({ sweep, from })
    samplesBetween(readings, from, sweep.last, samples)
    reached = Math.max(reached, position(sweep.last))
  }
  return { parts, samples, curve: fitCurve(samples) }
}

/** A sweep that runs on into the next record is two, since the device may have been reset. A reading or two are none. */
function cutAtJoins(sweep: Sweep, joins: number[] = []): Sweep[] {
  const inner = joins.filter((join) => join > sweep.first && join <= sweep.last)
  return [sweep.first, ...inner]
    .map((first, i) => ({ ...sweep, first, last: i < inner.length ? inner[i] - 1 : sweep.last }))
    .filter(({ first, last }) => last - first >= 2)
}

export function prepareLoop(readings: Readings): MeasuredLoop {
  const { drive, response } = readings
  const sweeps = findSweeps(drive).flatMap((sweep) => cutAtJoins(sweep, readings.joins))
  const driveSpan = width(extentOf(drive))
  const responseSpan = width(extentOf(response))
  const rising = majorSide(readings, sweeps, 1, driveSpan)
  const falling = majorSide(readings, sweeps, -1, driveSpan)
  const [up, down] = [extentOf(rising.samples.drive), extentOf(falling.samples.drive)]
  const overlap = overlapOf(up, down)
  if (width(overlap) < LEAST_OVERLAP * driveSpan)
    refuse(
      'device.drive',
      'Much of the drive range is swept in one direction only, so the loop is incomplete. Include a whole cycle, back to its start.',
    )
  const noise = Math.max(noiseAlongSweeps(readings, sweeps), NOISE_FLOOR * responseSpan)
  return { ...readings, sweeps, rising, falling, driveSpan, responseSpan, overlap, noise }
}
