import { extentOf, type Section, sectionsOf, type Split, squaredDeviations, within } from '../base'
import { type Address, allocate, doubles, freeEverything } from '../base/kernels/runtime'
import type { Series } from '../tasks/series'

/** A series loaded into kernel memory, with what every training on it shares, whatever its mask or device. */
export interface Workload {
  series: Series
  sections: [train: Section, test: Section]
  /** 0, then the state delays. */
  lags: number[]
  /** One row of input values per sample. */
  inputs: Address
  /** The largest size of each input. */
  largestInputs: number[]
  /** One row per sample: a 1, then the targets. */
  oneAndTargets: Address
  /** Σ (y − mean)² of each target over the test section, which turns a squared error into an NMSE. */
  testSquares: number[]
}

function loadRows(columns: Float64Array[]): Address {
  const samples = columns[0].length
  const address = allocate(samples * columns.length)
  const rows = doubles(address, samples * columns.length)
  for (const [i, values] of columns.entries())
    for (let k = 0; k < samples; k++) rows[k * columns.length + i] = values[k]
  return address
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
  const workload = {
    series,
    sections,
    lags: [0, ...stateDelays],
    inputs: loadRows(series.inputs),
    largestInputs: series.inputs.map((values) => Math.max(...extentOf(values).map(Math.abs))),
    oneAndTargets: loadRows([new Float64Array(series.inputs[0].length).fill(1), ...series.targets]),
    testSquares: series.targets.map((values) => squaredDeviations(within(values, sections[1]))),
  }
  loaded = { key, workload }
  return loaded.workload
}
