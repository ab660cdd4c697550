// First-order reversal curves: from saturation the drive drops to a reversal point, unrecorded, and is swept back.
import { differences, counting, extentOf, highest, median, type Range, sum, width } from '../base'
import type { Direction } from './sweeps'

export interface ReversalCurves {
  /** Of the recorded sweeps, which is towards saturation. */
  direction: Direction
  /** The first and the last row of each curve. Calibration readings between them belong to none. */
  curves: Range[]
}

/** A file of reversal curves has at least so many, which hold this share of its rows. The rest is for calibration. */
const CURVES = { fewest: 4, ofRows: 0.7 }
/** A move of this many usual steps is a leap to saturation, and ends a curve. */
const LEAP = 4
/** Enough to find the usual step. */
const MOVES_SAMPLED = 5000
/** The reversal points must spread over this share of the range, or the curves are one sweep repeated. */
const SPREAD = 0.2

function findCurves(drive: Float64Array, direction: Direction): Range[] | undefined {
  const span = width(extentOf(drive))
  const moves = differences(drive).map((move) => direction * move)
  const usual = median(moves.subarray(0, MOVES_SAMPLED).filter((move) => move > 0))
  const isDrop = (k: number) => moves[k] < -usual / 2
  const curves: Range[] = []
  for (let first = 0, k = 0; k < drive.length; k++) {
    // Three drops in a row are a recorded way back, which reversal curves lack.
    if (isDrop(k) && isDrop(k + 1) && isDrop(k + 2)) return undefined
    if (k < moves.length && !isDrop(k) && moves[k] < LEAP * usual) continue
    if (k - first >= 2 && direction * (drive[k] - drive[first]) > ((k - first) * usual) / 2)
      curves.push([first, k])
    first = k + 1
  }
  const covered = sum(curves.map(width)) / drive.length
  const isSpread = width(extentOf(curves.map(([first]) => drive[first]))) > SPREAD * span
  return curves.length >= CURVES.fewest && covered > CURVES.ofRows && isSpread ? curves : undefined
}

export function findReversalCurves(drive: Float64Array): ReversalCurves | undefined {
  for (const direction of [1, -1] as const) {
    const curves = findCurves(drive, direction)
    if (curves) return { direction, curves }
  }
}

/** The rows that trace the major loop: the reversal points on the way down, then the longest curve. */
export function majorLoopRows(drive: Float64Array, { direction, curves }: ReversalCurves): number[] {
  const falling = [...curves].sort(([a], [b]) => direction * (drive[b] - drive[a]))
  const [first, last] = falling[falling.length - 1]
  const top = highest(curves, ([, end]) => direction * drive[end])[1]
  return [top, ...falling.slice(0, -1).map(([start]) => start), ...counting(first, last)]
}
