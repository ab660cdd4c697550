import { type Metric, namedMetric, type Quantity } from './metric'

/** Where a sum of capacities ends. */
export interface CutOff {
  /** Such as "order". */
  name: string
  at: number
  /** The setting that moves it. */
  path: string
  /** The last terms of the sum. Of orders there are two, since a symmetric device has only every other one. */
  lastTerms: Metric[]
}

export const cutOffAt = (name: string, at: number, path: string, lastTerms: Metric[]): CutOff => ({
  name,
  at,
  path,
  lastTerms,
})

/** How the errors of a trained readout become a task's metrics. */
export interface Scoring {
  metrics: Metric[]
  /** The one metric that sums the task up. */
  headline: Metric
  /** Where the headline is a sum of capacities. */
  cutOffs?: CutOff[]
  /** Whether the first metrics are those of the targets, in their order. */
  isPerTarget: boolean
  /** The metrics, from the normalised mean squared error (NMSE) of each target. */
  scores(nmse: number[]): number[]
  /** An NMSE below this need not keep its relative precision: a capacity, 1 − NMSE, would not show it. */
  nmseFloor: number
}

export const CAPACITY_FLOOR = 0.01

/** One capacity for each of the first targets, then their total, which `addUp` makes from the errors of all. */
export function capacityScoring(
  capacities: Metric[],
  total: Metric,
  cutOff: CutOff,
  addUp: (nmse: number[]) => number,
): Scoring {
  return {
    metrics: [...capacities, total],
    headline: total,
    cutOffs: [cutOff],
    isPerTarget: true,
    scores: (nmse) => [...capacities.map((_, t) => 1 - nmse[t]), addUp(nmse)],
    nmseFloor: CAPACITY_FLOOR,
  }
}

const NRMSE: Quantity = { id: 'nrmse', label: 'NRMSE', category: 'Target' }

export function nrmseScoring(targetNames: string[]): Scoring {
  const metrics = targetNames.map((name) => ({
    ...namedMetric(NRMSE, `nrmse:${name}`, `NRMSE of ${name}`, name),
    isMoreBetter: false,
  }))
  return {
    metrics,
    headline: metrics[0],
    isPerTarget: true,
    scores: (nmse) => nmse.map(Math.sqrt),
    nmseFloor: 0,
  }
}

/** For a task whose `score` method computes the metrics itself. */
export function ownScoring(metrics: Metric[]): Scoring {
  return { metrics, headline: metrics[0], isPerTarget: false, scores: () => [], nmseFloor: 0 }
}
