export interface Scoring {
  metrics: string[]
  /** The one metric that sums the task up. */
  headline: string
  /** Whether the first metrics are those of the targets, in their order. */
  isPerTarget: boolean
  /** The metrics, from the normalised mean squared error of each target. */
  scores(nmse: number[]): number[]
  /** Below this NMSE the scores need it to absolute precision only. */
  nmseFloor: number
}

export const CAPACITY_FLOOR = 0.01

/** One capacity per target, then the sum of those from the target `firstSummed` on. */
export function capacityScoring(names: string[], total: string, firstSummed = 0): Scoring {
  return {
    metrics: [...names, total],
    headline: total,
    isPerTarget: true,
    scores(nmse) {
      const capacities = nmse.map((error) => 1 - error)
      return [...capacities, capacities.slice(firstSummed).reduce((sum, capacity) => sum + capacity)]
    },
    nmseFloor: CAPACITY_FLOOR,
  }
}

export function nrmseScoring(targetNames: string[]): Scoring {
  const metrics = targetNames.map((name) => `nrmse:${name}`)
  return {
    metrics,
    headline: metrics[0],
    isPerTarget: true,
    scores: (nmse) => nmse.map(Math.sqrt),
    nmseFloor: 0,
  }
}

/** For a task that has a `score` of its own. */
export function ownScoring(metrics: string[]): Scoring {
  return { metrics, headline: metrics[0], isPerTarget: false, scores: () => [], nmseFloor: 0 }
}

export const counting = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i)
