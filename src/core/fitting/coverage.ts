// What the measured drives have put a device through, and so what a fit can know of it.
import { counting, extentOf, type Range, sum, width } from '../base'
import { noiseOverTime } from '../measurements/noise'
import { splitAtTurns, type Sweep, travelOf, TURN } from '../measurements/sweeps'
import type { MeasuredTrace } from '../measurements/traces'

export interface Coverage {
  /** Whether the drive turns only near the ends of its range. */
  isMajorLoopOnly: boolean
  /** Whether the drive has times, and changes its speed, if only along a sine. That can tell a lag from the loop. */
  hasVaryingSpeed: boolean
  /** Whether whole sweeps differ in speed. Only that can tell any other dependence on time from the loop. */
  hasSeveralRates: boolean
  /** The mean number of rows from one turn of the drive to the next. */
  rowsPerSweep: number
}

/** A minor loop may be small, so here a turn counts once the drive has come back by this share of the range. */
const SMALL_TURN = 0.01
/** A turn nearer an end than this share of the range belongs to the major loop. */
export const NEAR_END = 0.1
/** Speeds are taken in so many parts of a sweep, since a sine has several. Those of one ramp differ by far less than this factor. */
const RATES = { parts: 5, fewest: 4, factor: 1.4 }

export function findSweepsOf({ drive }: MeasuredTrace, range: Range): Sweep[] {
  const ofNoise = Math.min(TURN.deviations * noiseOverTime(drive), NEAR_END * width(range))
  return splitAtTurns(drive, Math.max(SMALL_TURN * width(range), ofNoise))
}

function findSpeeds({ drive, response, time }: MeasuredTrace, sweep: Sweep, range: Range): number[] {
  if (!time || Number.isNaN(response[sweep.last]) || travelOf(drive, sweep) < NEAR_END * width(range))
    return []
  const rows = counting(0, RATES.parts).map((part) =>
    Math.round(sweep.first + (part * (sweep.last - sweep.first)) / RATES.parts),
  )
  const speeds = rows
    .slice(1)
    .map((row, part) => Math.abs(drive[row] - drive[rows[part]]) / (time[row] - time[rows[part]]))
  return speeds.filter((speed) => speed > 0 && Number.isFinite(speed))
}

function differ(speeds: number[]): boolean {
  const [slowest, fastest] = extentOf(speeds)
  return fastest > RATES.factor * slowest
}

/** `sweeps` are those of `findSweepsOf`, for each trace. */
export function measureCoverage(traces: MeasuredTrace[], sweeps: Sweep[][], range: Range): Coverage {
  const isInside = (v: number) => Math.min(v - range[0], range[1] - v) > NEAR_END * width(range)
  const speeds = traces.flatMap((trace, t) => sweeps[t].map((sweep) => findSpeeds(trace, sweep, range)))
  return {
    isMajorLoopOnly: !traces.some(({ drive }, t) =>
      sweeps[t].slice(0, -1).some(({ last }) => isInside(drive[last])),
    ),
    hasVaryingSpeed: speeds.flat().length >= RATES.fewest && differ(speeds.flat()),
    hasSeveralRates: differ(speeds.flatMap((own) => (own.length > 0 ? Math.max(...own) : []))),
    rowsPerSweep: sum(traces.map(({ drive }) => drive.length)) / sweeps.flat().length,
  }
}
