import type { StudyData } from '../data/file-settings'
import { recordedOf } from '../devices/registry'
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
    // These two say which rows of a recording's file are its input.
    const { readingsPerSample, rowsPerStep } = recordedOf(study.device) ?? {}
    const key = JSON.stringify([
      study.task,
      study.split,
      study.seed,
      study.input.delays,
      readingsPerSample,
      rowsPerStep,
    ])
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
