import { optionalChoice } from '../base'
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
  /** What the scores are made from. With `correlation`, `scores` is given 1 − r² in place of each NMSE. */
  convention?: ErrorName | 'correlation'
  /** The metrics, from the normalised mean squared error (NMSE) of each target, and the target's variance. */
  scores(nmse: number[], variances: number[]): number[]
  /** An NMSE below this need not keep its relative precision: a capacity, 1 − NMSE, would not show it. */
  nmseFloor: number
}

export const CAPACITY_FLOOR = 0.01

export const capacitySetting = optionalChoice(
  [
    ['explained', '1 − NMSE'],
    ['correlation', 'Squared correlation'],
  ],
  {
    label: 'Capacity',
    help: 'A squared correlation is never negative, and overlooks a wrong scale or offset. Many papers use it.',
  },
)

export interface CapacityConvention {
  capacity?: 'explained' | 'correlation'
}

export const conventionOf = ({ capacity }: CapacityConvention) =>
  capacity === 'correlation' ? capacity : 'nrmse'

/** For a methods section: what the capacity of a target is. */
export const defineCapacity = ({ capacity }: CapacityConvention, target: string) =>
  capacity === 'correlation'
    ? `the squared correlation between the readout's output and ${target}`
    : `one minus the squared NRMSE of ${target}`

/** One capacity for each of the first targets, then their total, which `addUp` makes from the errors of all. */
export function capacityScoring(
  task: CapacityConvention,
  capacities: Metric[],
  total: Metric,
  cutOff: CutOff,
  addUp: (nmse: number[]) => number,
): Scoring {
  return {
    metrics: [...capacities, total],
    headline: total,
    cutOffs: [cutOff],
    convention: conventionOf(task),
    isPerTarget: true,
    scores: (nmse) => [...capacities.map((_, t) => 1 - nmse[t]), addUp(nmse)],
    nmseFloor: CAPACITY_FLOOR,
  }
}

/** Each from a target's NMSE and variance. */
const ERRORS = {
  nrmse: (nmse: number) => Math.sqrt(nmse),
  nmse: (nmse: number) => nmse,
  mse: (nmse: number, variance: number) => nmse * variance,
}
type ErrorName = keyof typeof ERRORS

export const errorSetting = optionalChoice(
  (Object.keys(ERRORS) as ErrorName[]).map((name): [ErrorName, string] => [name, name.toUpperCase()]),
  { label: 'Error', help: "The NMSE is the NRMSE squared. The MSE is in the target's units, squared." },
)

export function errorScoring(
  targetNames: string[],
  error: ErrorName = 'nrmse',
  isOfChanges = false,
): Scoring {
  const label = error.toUpperCase()
  const quantity: Quantity = {
    id: error,
    label: isOfChanges ? `${label} of the change` : label,
    category: 'Target',
  }
  const metrics = targetNames.map((name) => ({
    ...namedMetric(
      quantity,
      `${error}:${name}`,
      `${quantity.label} ${isOfChanges ? 'in' : 'of'} ${name}`,
      name,
    ),
    isMoreBetter: false,
  }))
  return {
    metrics,
    headline: metrics[0],
    isPerTarget: true,
    convention: error,
    scores: (nmse, variances) => nmse.map((own, t) => ERRORS[error](own, variances[t])),
    nmseFloor: 0,
  }
}

/** For a task whose `score` or `judge` method computes the metrics itself. */
export function ownScoring(metrics: Metric[]): Scoring {
  return { metrics, headline: metrics[0], isPerTarget: false, scores: () => [], nmseFloor: 0 }
}
