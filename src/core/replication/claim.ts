import type { Spread } from '../base'
import type { RunResults } from '../results/summary'
import { indexOfMetric } from '../tasks/metric'
import type { ReplicationId } from './studies'

export type Verdict = 'holds' | 'holds loosely' | 'does not hold'

export interface Claim {
  /** The studies that it is measured on. */
  on: ReplicationId[]
  claim: string
  measured: string
  /** How the verdict follows from what was measured. */
  tolerance: string
  verdict: Verdict
}

export type Evidence = Record<ReplicationId, RunResults>

export function verdictOf(holds: boolean, holdsLoosely = false): Verdict {
  if (holds) return 'holds'
  return holdsLoosely ? 'holds loosely' : 'does not hold'
}

/** The spread of a metric at one value of each swept setting. */
export function spreadAt(results: RunResults, metric: string, ...values: number[]): Spread {
  const { axes, metrics } = results
  const places = axes.map((axis, a) => axis.values.indexOf(values[a]))
  const point = axes.reduce((at, axis, a) => at * axis.values.length + places[a], 0)
  const spread = places.includes(-1) ? undefined : results.spreadAt(point, indexOfMetric(metrics, metric))
  if (!spread) throw new Error(`The run has no ${metric} at ${values.join(', ')}.`)
  return spread
}

export const medianAt = (...at: Parameters<typeof spreadAt>) => spreadAt(...at).median

/** For a normal spread, σ is 1.4826 MAD and a median's standard error is 1.2533 σ / √n. */
const standardError = ({ mad, n }: Spread) => (1.4826 * 1.2533 * mad) / Math.sqrt(n)

/** By how many standard errors the first median lies above the second. */
export function errorsAbove(a: Spread, b: Spread): number {
  return (a.median - b.median) / Math.hypot(standardError(a), standardError(b))
}
