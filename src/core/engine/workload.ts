import {
  countedWithin,
  extentOf,
  type Fold,
  sectionsOf,
  type Split,
  squaredDeviations,
  within,
} from '../base'
import {
  type Address,
  allocate,
  doubles,
  freeEverything,
  kernels,
  withScratch,
} from '../base/kernels/runtime'
import { spansOf } from '../tasks/file-origin'
import type { Series } from '../tasks/series'

/** A series loaded into kernel memory, with what every training on it shares, whatever its mask or device. */
export interface Workload {
  series: Series
  sections: Fold
  /** 0, then the state delays. */
  delays: number[]
  /** One row of input values per sample. */
  inputs: Address
  /** The largest size of each input. */
  largestInputs: number[]
  /** For `count` samples from `first`, writes a 1 and then the targets, into rows that are `stride` values apart. */
  writeOneAndTargets(first: number, count: number, out: Address, stride: number): void
  /** Σ (y − mean)² of each target over the test section, which turns a squared error into an NMSE. */
  testSquares: number[]
  /** The variance of each target there, in the units of its file. */
  testVariances: number[]
}

function loadRows(columns: Float64Array[]): Address {
  const samples = columns[0].length
  const address = allocate(samples * columns.length)
  const rows = doubles(address, samples * columns.length)
  for (const [i, values] of columns.entries())
    for (let k = 0; k < samples; k++) rows[k * columns.length + i] = values[k]
  return address
}

/** More targets than this are not held a second time, and are gathered block by block. */
const MOST_LOADED_VALUES = 2 ** 22

function loadOneAndTargets({ inputs: [{ length }], targets }: Series): Workload['writeOneAndTargets'] {
  const columns = [new Float64Array(length).fill(1), ...targets]
  const whole = length * columns.length <= MOST_LOADED_VALUES ? loadRows(columns) : undefined
  return (first, count, out, stride) =>
    withScratch(() => {
      const rows = whole
        ? whole + first * columns.length * 8
        : loadRows(columns.map((values) => within(values, { first, count })))
      kernels().copyRows(rows, count, columns.length, out, stride)
    })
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
  const testSquares = series.targets.map((values) =>
    squaredDeviations(countedWithin(values, sections[1], series.omitted)),
  )
  const { length: tested } = countedWithin(series.inputs[0], sections[1], series.omitted)
  const workload = {
    series,
    sections,
    delays: [0, ...stateDelays],
    inputs: loadRows(series.inputs),
    largestInputs: series.inputs.map((values) => Math.max(...extentOf(values).map(Math.abs))),
    writeOneAndTargets: loadOneAndTargets(series),
    testSquares,
    testVariances: testSquares.map(
      (squares, t) => (squares / tested) * (spansOf(series.origin)?.[t] ?? 1) ** 2,
    ),
  }
  loaded = { key, workload }
  return loaded.workload
}
