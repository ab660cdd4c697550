// Rows that a run would otherwise compute again: a mask's read-out noise, which is the same at every sweep point and
// for every model, and its responses, which validation, folds and a converter go over a second time.
import { allocate, doubles, kernels } from '../../base/kernels/runtime'
import type { Study } from '../../study/schema'
import { choosesRidge, hasRange } from '../../study/score-columns'
import { BLOCK_ROWS } from './reservoir'
import type { RowSource } from './stream'

/** 32 MB. Rows that do not fit are computed each time. */
const MOST_VALUES = 2 ** 22

interface Kept {
  key: unknown[]
  values: Float64Array
  /** 1 for each sample whose row is there. */
  isKnown: Uint8Array
}

/** Holds the rows of a few whole series. When it is full, it starts afresh. */
export class RowStore {
  /** Used over and over, since fresh memory costs as much as drawing the noise. */
  private room?: Float64Array
  private used = 0
  private kept: Kept[] = []

  constructor(private readonly mostSeries: number) {}

  countFitting(samples: number, width: number): number {
    return Math.min(this.mostSeries, Math.floor(MOST_VALUES / (samples * width)))
  }

  /** `key` lists all that the rows depend on. Its parts are compared by identity. */
  keep(key: unknown[], samples: number, width: number, source: RowSource): RowSource {
    if (this.countFitting(samples, width) === 0) return source
    return (start, end) => {
      const { values, isKnown } = this.find([samples, width, ...key], samples, width)
      const compute = isKnown.subarray(start, end).includes(0) ? source(start, end) : undefined
      const gapless = allocate(BLOCK_ROWS * width)
      const { copyRows } = kernels()
      return (first, count, out, stride) => {
        const rows = values.subarray(first * width, (first + count) * width)
        const block = stride === width ? out : gapless
        if (compute) {
          compute(first, count, block, width)
          rows.set(doubles(block, rows.length))
          isKnown.fill(1, first, first + count)
        } else doubles(block, rows.length).set(rows)
        if (block !== out) copyRows(block, count, width, out, stride)
      }
    }
  }

  private find(key: unknown[], samples: number, width: number): Kept {
    const known = this.kept.find((other) => key.every((part, i) => part === other.key[i]))
    if (known) return known
    if (this.kept.length === this.mostSeries || this.used + samples * width > MOST_VALUES) {
      this.kept = []
      this.used = 0
    }
    this.room ??= new Float64Array(MOST_VALUES)
    const values = this.room.subarray(this.used, (this.used += samples * width))
    const fresh = { key, values, isKnown: new Uint8Array(samples) }
    this.kept.push(fresh)
    return fresh
  }
}

export const keptNoise = new RowStore(64)
export const keptResponses = new RowStore(1)

export const rereadsResponses = (study: Study) =>
  study.split.folds !== undefined || choosesRidge(study) || study.readout.bits > 0

export const reusesNoise = (study: Study) =>
  study.sweep.length > 0 ||
  hasRange(study) ||
  study.baselines.includes('no-hysteresis') ||
  rereadsResponses(study)
