import type { DataTable } from '../data/table'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import type { Series } from '../tasks/series'

const BUDGET_BYTES = 2 ** 27

/** Generates each series of a run once, for as many series as fit the budget. */
export class SeriesCache {
  private readonly known = new Map<string, Series>()
  private bytes = 0

  constructor(private readonly table?: DataTable) {}

  seriesOf({ task, split, seed }: Study): Series {
    const key = JSON.stringify([task, split, seed])
    let series = this.known.get(key)
    if (series) return series
    if (this.bytes > BUDGET_BYTES) {
      this.known.clear()
      this.bytes = 0
    }
    series = taskKindOf(task).generate(task, split, seed, this.table)
    this.bytes += (series.inputs.length + series.targets.length) * series.inputs[0].byteLength
    this.known.set(key, series)
    return series
  }
}
