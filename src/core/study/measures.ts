import { counting } from '../base'
import { namedMetric, singleMetric, type Quantity } from '../tasks/metric'

export const FIRST_THRESHOLD_STEP = singleMetric('firstThresholdStep', 'Median first-threshold step', {
  role: 'aside',
})

/** What was chosen on validation data. With folds, it is their middle choice. */
export const CHOSEN_RIDGE = singleMetric('chosenRidge', 'Chosen ridge', { role: 'aside' })
export const CHOSEN_HISTORY = singleMetric('chosenHistory', 'Past inputs of the baseline', { role: 'aside' })

/** How the standard error is found. A block is one recording, or a stretch that is long beside the study's delays. */
export const BOOTSTRAP = { resamples: 200, fewestBlocks: 5, mostBlocks: 20, shortestBlock: 30 }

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
  /** These two repeat the task's own metrics, as a baseline does. */
  range: { label: 'Plausible range', metrics: [], needsBranches: false },
  standardError: { label: 'Standard error', metrics: [], needsBranches: false },
}
export type Measure = keyof typeof measureKinds

/** Those from which a ridge is chosen: from 10⁴ down to 10⁻⁸, so that the largest of equals wins. */
export const RIDGES = counting(-4, 8).map((power) => Number(`1e${-power}`))
