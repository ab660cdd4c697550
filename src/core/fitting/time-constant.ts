import { counting, differences, exp, extentOf, highest, log, median, runningSums } from '../base'
import { findRowDuration, type MeasuredTrace } from '../measurements/traces'
import type { Training } from './model'

/** The ladder runs from a third of the shortest time between readings to 30 times the longest, or to a fifth of a sweep. */
const LADDER = { below: 3, rows: 30, ofSweep: 0.2, finestStride: 0.08 }
/** Each rung costs a fit. There is one more for each factor of four between those two times. */
const RUNGS = { fewest: 4, most: 8, factor: 4 }

/** The time constant with the least misfit: from a ladder in its logarithm, then in ever smaller strides. */
export function searchTimeConstant(
  { traces, holdOut }: Training,
  misfitAt: (timeConstant: number) => number,
) {
  const [shortest, longest] = extentOf(traces.flatMap((trace) => findRowDuration([trace]) ?? []))
  if (!(shortest > 0 && Number.isFinite(shortest))) return { found: 0, misfit: Infinity }
  const rungs = Math.min(RUNGS.most, RUNGS.fewest + Math.ceil(log(longest / shortest) / log(RUNGS.factor)))
  const span = LADDER.below * Math.max(LADDER.rows, LADDER.ofSweep * holdOut.rowsPerSweep)
  const tried = counting(0, rungs - 1).map(
    (i) => log(shortest / LADDER.below) + (i * log((span * longest) / shortest)) / (rungs - 1),
  )
  const misfits = new Map(tried.map((at) => [at, misfitAt(exp(at))]))
  const best = () => highest([...misfits.keys()], (at) => -misfits.get(at)!)
  for (let stride = (tried[1] - tried[0]) / 2; stride > LADDER.finestStride; stride /= 2) {
    const centre = best()
    for (const at of [centre - stride, centre + stride])
      if (best() === centre) misfits.set(at, misfitAt(exp(at)))
  }
  return { found: +exp(best()).toPrecision(3), misfit: misfits.get(best())! }
}

/**
 * The traces as if every sweep had been taken at their mean speed. A lag on these times does not depend on the rate, so
 * a true lag has to predict better than it does.
 */
export function atOneSpeed(traces: MeasuredTrace[]): MeasuredTrace[] {
  const travels = traces.map(({ drive }) => runningSums(differences(drive).map(Math.abs)))
  const durations = traces.map((trace) => (findRowDuration([trace]) ?? NaN) * trace.drive.length)
  const pace = median(durations.map((duration, t) => duration / travels[t].at(-1)!).filter(Number.isFinite))
  return traces.map((trace, t) => ({
    ...trace,
    time: trace.time && travels[t].map((travel) => pace * travel),
  }))
}
