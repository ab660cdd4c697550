import {
  countedWithin,
  extentOf,
  type Fold,
  keepRecent,
  sectionsOf,
  type Split,
  squaredDeviations,
  validationSections,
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
import { RowStore } from './reservoirs/kept-rows'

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
  keptNoise: RowStore
  keptResponses: RowStore
  /** Whether a longer training will follow from the same first sample. */
  isValidation?: boolean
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

function measureTest(series: Series, sections: Fold) {
  const tested = (values: Float64Array) => countedWithin(values, sections[1], series.omitted)
  const testSquares = series.targets.map((values) => squaredDeviations(tested(values)))
  const { length } = tested(series.inputs[0])
  const testVariances = testSquares.map(
    (squares, t) => (squares / length) * (spansOf(series.origin)?.[t] ?? 1) ** 2,
  )
  return { sections, testSquares, testVariances }
}

let loaded: { key: string; workload: Workload } | undefined

/** Kernel memory holds one workload at a time, so loading another makes the previous one invalid. */
export function loadWorkload(series: Series, split: Split, stateDelays: number[]): Workload {
  const sections = sectionsOf(split)
  const key = JSON.stringify([sections, stateDelays])
  if (loaded?.workload.series === series && loaded.key === key) return loaded.workload
  loaded = undefined
  freeEverything()
  const { length } = series.inputs[0]
  const workload = {
    series,
    keptNoise: new RowStore(length),
    keptResponses: new RowStore(length, 1),
    ...measureTest(series, sections),
    delays: [0, ...stateDelays],
    inputs: loadRows(series.inputs),
    largestInputs: series.inputs.map((values) => Math.max(...extentOf(values).map(Math.abs))),
    writeOneAndTargets: loadOneAndTargets(series),
  }
  loaded = { key, workload }
  return loaded.workload
}

const validations = keepRecent<Workload, Workload>(1)

/** Tests on the end of the training section. It stays one object, since the structured engine keeps tables for each. */
export const validationOf = (workload: Workload, split: Split, share: number) =>
  validations(workload, share, () => ({
    ...workload,
    ...measureTest(workload.series, validationSections(split, share)),
    isValidation: true,
  }))
