import { namedMetric, singleMetric, type Quantity } from '../tasks/metric'

export const FIRST_THRESHOLD_STEP = singleMetric('firstThresholdStep', 'Median first-threshold step', {
  role: 'aside',
})

const JUMP: Quantity = { id: 'jump', label: 'Jump in response', category: 'Threshold' }
const jumpMetric = (side: 'Low' | 'High') =>
  namedMetric(JUMP, `jump${side}`, `Jump at the ${side.toLowerCase()} threshold`, `${side} threshold`)

/** What can be recorded of each mask beside its scores. One that needs branches stays empty on a device with none. */
export const measureKinds = {
  firstThresholdStep: { label: 'First-threshold step', metrics: [FIRST_THRESHOLD_STEP], needsBranches: true },
  effectiveRank: {
    label: 'Effective rank',
    metrics: [singleMetric('effectiveRank', 'Effective rank')],
    needsBranches: false,
  },
  kernelRank: {
    label: 'Kernel rank',
    metrics: [singleMetric('kernelRank', 'Kernel rank of the training states')],
    needsBranches: false,
  },
  jumps: { label: 'Jumps', metrics: [jumpMetric('Low'), jumpMetric('High')], needsBranches: true },
  /** It repeats the task's own metrics, as a baseline does. */
  range: { label: 'Plausible range', metrics: [], needsBranches: false },
}
export type Measure = keyof typeof measureKinds
