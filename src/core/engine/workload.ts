import { sectionsOfSplit, within, type Section, type Series, type Split } from '../tasks/series'
import { allocate, doubles, freeEverything, type Address } from './kernels/runtime'

/** A series in kernel memory, with all that masks and devices have in common. */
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

function centredSquares(values: Float64Array): number {
  const mean = values.reduce((sum, value) => sum + value) / values.length
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0)
}

let loaded: { key: string; workload: Workload } | undefined

/** Kernel memory holds one workload: loading another ends the last. */
export function loadWorkload(
  series: Series,
  split: Split,
  stateDelays: number[],
  sections = sectionsOfSplit(split),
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
  const testSquares = series.targets.map((values) => centredSquares(within(values, sections[1])))
  loaded = { key, workload: { series, sections, lags: [0, ...stateDelays], inputs, testSquares } }
  return loaded.workload
}
