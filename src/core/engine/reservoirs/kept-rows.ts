// Rows that a run would otherwise compute again: a mask's read-out noise, which is the same at every sweep point and
// for every model, and its responses, which validation, folds and a converter go over a second time.
import { type Address, kernels, reserve } from '../../base/kernels/runtime'

/**
 * Prepares to go from sample `start` up to `end`. The result is asked for one block after another, and says where its
 * rows lie, with no gaps, until the next call.
 */
export type HeldRows = (start: number, end: number) => (first: number, count: number) => Address

/** 32 MB, which take no memory until they are used. Rows that do not fit are computed each time. */
const MOST_VALUES = 2 ** 22
const MOST_SERIES = 64

/** How many series of rows a store holds at once. */
export const countFitting = (samples: number, width: number) =>
  Math.min(MOST_SERIES, Math.floor(MOST_VALUES / (samples * width)))

interface Kept {
  key: unknown[]
  address: Address
  /** 1 for each sample whose row is there. */
  isKnown: Uint8Array
}

/** Holds rows for all `samples` of a series, in kernel memory. When it is full, it starts afresh. */
export class RowStore {
  private readonly room = reserve(MOST_VALUES)
  private used = 0
  private kept: Kept[] = []

  constructor(
    private readonly samples: number,
    private readonly mostSeries = MOST_SERIES,
  ) {}

  /** `key` lists all that the rows depend on. Its parts are compared by identity. */
  keep(key: unknown[], width: number, rows: HeldRows): HeldRows {
    if (countFitting(this.samples, width) === 0) return rows
    return (start, end) => {
      const { address, isKnown } = this.find([width, ...key], this.samples * width)
      const rowOf = (sample: number) => address + sample * width * 8
      if (!isKnown.subarray(start, end).includes(0)) return rowOf
      const [compute, { copyRows }] = [rows(start, end), kernels()]
      return (first, count) => {
        const block = compute(first, count)
        copyRows(block, 1, count * width, rowOf(first), 0)
        isKnown.fill(1, first, first + count)
        return block
      }
    }
  }

  private find(key: unknown[], values: number): Kept {
    const known = this.kept.find((other) => key.every((part, i) => part === other.key[i]))
    if (known) return known
    if (this.kept.length === this.mostSeries || this.used + values > MOST_VALUES) {
      this.kept = []
      this.used = 0
    }
    const fresh = { key, address: this.room + this.used * 8, isKnown: new Uint8Array(this.samples) }
    this.used += values
    this.kept.push(fresh)
    return fresh
  }
}
