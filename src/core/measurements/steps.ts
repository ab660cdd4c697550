// Tells where a drive jumps from level to level, as a masked, random or pulsed one does, from where it is swept.
import { extentOf, width } from '../base'
import { splitAtTurns, type Sweep, travelOf } from './sweeps'
import type { MeasuredTrace } from './traces'

/** The drive has to come back by this share of its range, which the noise on a recorded sweep does not. */
const CLEAR_TURN = 0.149
/** A run between two turns is a jump if a single move makes this share of it. A sweep of three steps has less. */
const ONE_MOVE = 0.35
/** Steps are so many jumps in a row, with at most one other run among them. A sawtooth has a sweep after every jump. */
const JUMPS_IN_A_ROW = 8

/** Fewer rows between two stretches of steps are steps too, which happened to go one way. */
const SHORTEST_SWEEPS = 20

function isJump(drive: Float64Array, run: Sweep): boolean {
  const least = ONE_MOVE * travelOf(drive, run)
  for (let k = run.first; k < run.last; k++) if (Math.abs(drive[k + 1] - drive[k]) > least) return true
  return false
}

/** 1 for each row among such steps, and 0 for the others. The leaps between short reversal curves are none. */
export function markSteps({ drive, majorRows }: Pick<MeasuredTrace, 'drive' | 'majorRows'>): Uint8Array {
  const runs = majorRows ? [] : splitAtTurns(drive, CLEAR_TURN * width(extentOf(drive)))
  const jumps = runs.map((run) => isJump(drive, run))
  const marks = new Uint8Array(drive.length)
  let end = 0
  for (let first = 0, last = JUMPS_IN_A_ROW - 1; last < runs.length; first++, last++) {
    const others = jumps.slice(first, last).filter((jump) => !jump).length
    if (!jumps[first] || !jumps[last] || others > 1) continue
    // The first row of a run is the last of the one before, which may be a sweep.
    const from = first === 0 ? 0 : runs[first].first + 1
    const to = last === runs.length - 1 ? drive.length : runs[last].last + 1
    marks.fill(1, from - end < SHORTEST_SWEEPS && end > 0 ? Math.min(from, end) : from, to)
    end = to
  }
  return marks
}

/** The traces with their steps as history only. */
export const keepSweeps = (traces: MeasuredTrace[], steps: Uint8Array[]): MeasuredTrace[] =>
  traces.map((trace, t) => ({ ...trace, response: trace.response.map((y, k) => (steps[t][k] ? NaN : y)) }))
