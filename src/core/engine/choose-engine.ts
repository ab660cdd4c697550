import type { Study } from '../study/schema'
import { inputCountOf } from '../study/shape'
import { taskKindOf } from '../tasks/registry'
import { needsOutputs } from './held-out'
import { straightDeviceOf } from './reservoirs/straight'
import { productWidths } from './structured/products'

/** The most memory that the structured engine's tables may take. The direct engine needs only small blocks. */
const STRUCTURED_BYTES = 2 ** 29

/** An upper bound, reached when every mask step has a pattern of its own. */
function structuredBytes(study: Study): number {
  const { task, input, readout, split } = study
  const kind = taskKindOf(task)
  const inputs = inputCountOf(study)
  const delays = 1 + readout.stateDelays.length
  const { width, pairWidth } = productWidths(inputs * delays, kind.targetNames(task).length)
  const channels = input.maskLength * delays
  const perSample = 2 * width + (3 * channels) / 64
  return 8 * ((split.train + split.test) * perSample + channels ** 2 * (pairWidth + (inputs + 1) ** 2 + 17))
}

/** With noise or with many inputs, gathering the sums costs up to this many direct trainings. */
const COSTLY_PASS = 5
const MOST_CHEAP_INPUTS = 6

/** Whether the structured engine is the faster for a group of points, which differ only in their lines and ridge. */
export function usesStructuredEngine(points: Study[]): boolean {
  const [study] = points
  const straight = straightDeviceOf(study)
  // Its sums run over whole sections.
  if (
    !straight ||
    needsOutputs(study) ||
    taskKindOf(study.task).omitsSamples?.(study.task) ||
    structuredBytes(study) > STRUCTURED_BYTES
  )
    return false
  const isCheap = straight.thresholdNoise === 0 && inputCountOf(study) <= MOST_CHEAP_INPUTS
  return isCheap || points.length > COSTLY_PASS
}
