import type { StudyData } from '../data/file-settings'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import { delayed, type Series } from '../tasks/series'

const BUDGET_BYTES = 2 ** 27

/** Generates each series of a run once, for as many series as fit the budget. */
export class SeriesCache {
  private readonly known = new Map<string, Series>()
  private bytes = 0

  constructor(readonly data: StudyData = {}) {}

  load({ task, split, seed, input: { delays } }: Study): Series {
    const key = JSON.stringify([task, split, seed, delays])
    let series = this.known.get(key)
    if (series) return series
    if (this.bytes > BUDGET_BYTES) {
      this.known.clear()
      this.bytes = 0
    }
    const own = taskKindOf(task).generate(task, split, seed, this.data.task)
    const earlier = delays.flatMap((delay) => own.inputs.map((values) => delayed(values, delay)))
    series = { ...own, inputs: [...own.inputs, ...earlier], recording: this.data.device }
    this.bytes += (series.inputs.length + series.targets.length) * series.inputs[0].byteLength
    this.known.set(key, series)
    return series
  }
}
