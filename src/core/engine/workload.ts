import { sectionsOf, squaredDeviations, within, type Section, type Split } from '../base'
import { allocate, doubles, freeEverything, type Address } from '../base/kernels/runtime'
import type { Series } from '../tasks/series'

/** A series loaded into kernel memory, with what every training on it shares, whatever its mask or device. */
export interface Workload {
  series: Series
  sections: [train: Section, test: Section]
  /** 0, then the state delays. */
  lags: number[]
  /** One row of input values per sample. */
  inputs: Address
  /** Σ (y − mean)² of each target over the test section, which turns a squared error into an NMSE. */
  testSquares: number[]
}

let loaded: { key: string; workload: Workload } | undefined

/** Kernel memory holds one workload at a time, so loading another makes the previous one invalid. */
export function loadWorkload(
  series: Series,
  split: Split,
  stateDelays: number[],
  sections = sectionsOf(split),
): Workload {
  const key = JSON.stringify([sections, stateDelays])
  if (loaded?.workload.series === series && loaded.key === key) return loaded.workload
  loaded = undefined
  freeEverything()
  const count = series.inputs.length * series.inputs[0].length
  const inputs = allocate(count)
  const rows = doubles(inputs, count)
  series.inputs.forEach((values, i) =>
    values.forEach((value, k) => (rows[k * series.inputs.length + i] = value)),
  )
  const testSquares = series.targets.map((values) => squaredDeviations(within(values, sections[1])))
  loaded = { key, workload: { series, sections, lags: [0, ...stateDelays], inputs, testSquares } }
  return loaded.workload
}
