// A coupled network can feed its own responses back until they grow without end.
import { counting, width, withValue } from '../base'
import { buildModel } from '../devices/registry'
import type { Study } from '../study/schema'
import { widthOf } from '../study/shape'
import type { Series } from '../tasks/series'
import { findDriveRange } from './drive-range'
import { drawNetwork, networkStarter } from './reservoirs/network'

const MASKS_TRIED = 5
const MOST_STEPS = 200_000
/** Responses this many times those to the masked drive alone have run away. */
const RUNAWAY = 1e4

export const DIVERGENCE =
  'The network diverges: the coupling feeds its responses back so strongly that they grow without bound, and the scores mean nothing. Lower network.coupling, or use a device that saturates.'

/** Whether the responses run away early in the series, with one of the first masks. */
export function diverges(study: Study, series: Series): boolean {
  const model = buildModel(study.device, study.input.stepDuration)
  if (!model || Number.isFinite(width(findDriveRange(study, series)))) return false
  const uncoupled = withValue(study, 'network.coupling', 0)
  const row = new Float64Array(widthOf(study))
  const samples = Math.min(series.inputs[0].length, Math.ceil(MOST_STEPS / row.length))
  function findLargest(at: Study, realisation: number): number {
    const step = networkStarter(drawNetwork(at, model!, realisation), model!)()
    let largest = 0
    for (let k = 0; k < samples; k++) {
      step(
        series.inputs.map((values) => values[k]),
        k,
        row,
      )
      for (const response of row) largest = Math.max(largest, Math.abs(response))
    }
    return largest
  }
  return counting(0, Math.min(MASKS_TRIED, study.realisations) - 1).some(
    (realisation) => !(findLargest(study, realisation) <= RUNAWAY * findLargest(uncoupled, realisation)),
  )
}
