import { deviceKindOf } from '../devices/registry'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import { productWidths } from './structured/products'

/** Past this, the direct engine's small blocks are the better trade. */
const STRUCTURED_BYTES = 2 ** 29

/** An upper bound, reached when every mask step has a pattern of its own. */
function structuredBytes({ task, input, readout, split }: Study): number {
  const kind = taskKindOf(task)
  const inputs = kind.inputCount(task)
  const lags = 1 + readout.stateDelays.length
  const { width, pairWidth } = productWidths(inputs * lags, kind.targetNames(task).length)
  const channels = input.maskLength * lags
  const perSample = width + (2 * channels) / 64
  return 8 * ((split.train + split.test) * perSample + channels ** 2 * (pairWidth + (inputs + 1) ** 2 + 17))
}

export function usesStructuredEngine(study: Study): boolean {
  return deviceKindOf(study.device).linear !== undefined && structuredBytes(study) <= STRUCTURED_BYTES
}
