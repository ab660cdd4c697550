import type { StudyData } from '../data/file-settings'
import { generateSeries } from '../study/masking'
import type { Study } from '../study/schema'
import type { Series } from '../tasks/series'

const BUDGET_BYTES = 2 ** 27

/** Generates each series of a run once, for as many series as fit the budget. */
export class SeriesCache {
  private readonly known = new Map<string, Series>()
  private bytes = 0

  constructor(readonly data: StudyData = {}) {}

  load(study: Study): Series {
    const key = JSON.stringify([study.task, study.split, study.seed, study.input.delays])
    let series = this.known.get(key)
    if (series) return series
    if (this.bytes > BUDGET_BYTES) {
      this.known.clear()
      this.bytes = 0
    }
    series = generateSeries(study, this.data)
    this.bytes += (series.inputs.length + series.targets.length) * series.inputs[0].byteLength
    this.known.set(key, series)
    return series
  }
}
