import { sum } from '../base'
import { namedMetric, type Metric, type Quantity } from './metric'

/** How the errors of a trained readout become a task's metrics. */
export interface Scoring {
  metrics: Metric[]
  /** The one metric that sums the task up. */
  headline: Metric
  /** Whether the first metrics are those of the targets, in their order. */
  isPerTarget: boolean
  /** The metrics, from the normalised mean squared error (NMSE) of each target. */
  scores(nmse: number[]): number[]
  /** An NMSE below this need not keep its relative precision: a capacity, 1 − NMSE, would not show it. */
  nmseFloor: number
}

export const CAPACITY_FLOOR = 0.01

/** One capacity per target, then the sum of those from the target `firstSummed` on. */
export function capacityScoring(capacities: Metric[], total: Metric, firstSummed = 0): Scoring {
  return {
    metrics: [...capacities, total],
    headline: total,
    isPerTarget: true,
    scores(nmse) {
      const values = nmse.map((error) => 1 - error)
      return [...values, sum(values.slice(firstSummed))]
    },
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
