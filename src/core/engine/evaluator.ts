import type { DataTable } from '../data/table'
import { InputError } from '../input-error'
import { layoutOf, type Layout } from '../results/layout'
import type { Study } from '../study/schema'
import { studyAt, valuesAt } from '../study/sweep'
import { metricsOf, taskKindOf } from '../tasks/registry'
import type { Masking } from './drive'
import type { WorkUnit } from './plan'
import { groupFitter, type GroupFitter } from './point-group'
import { randomMask } from './random'
import { SeriesCache } from './series-cache'
import { loadWorkload } from './workload'

function maskingOf({ task, input, seed }: Study, realisation: number): Masking {
  const mask =
    input.mask ?? randomMask(seed, realisation, taskKindOf(task).inputCount(task), input.maskLength)
  const scaledMask = mask.map((row) => Float64Array.from(row).map((value) => input.gain * value))
  return { scaledMask, seed, realisation }
}

/** Turns the work units of one run into rows of its score table. */
export class Evaluator {
  private readonly layout: Layout
  private readonly series: SeriesCache
  private lastGroup?: { key: string; fit: GroupFitter }

  constructor(
    private readonly study: Study,
    table?: DataTable,
  ) {
    this.layout = layoutOf(study)
    this.series = new SeriesCache(table)
  }

  evaluate({ points, realisations }: WorkUnit): Float64Array {
    const { axes, metrics, columns } = this.layout
    const key = points.join()
    if (this.lastGroup?.key !== key)
      this.lastGroup = { key, fit: groupFitter(points.map((point) => studyAt(this.study, axes, point))) }
    const shared = studyAt(this.study, axes, points[0])
    const workload = loadWorkload(this.series.seriesOf(shared), shared.split, shared.readout.stateDelays)
    const { scoring } = taskKindOf(shared.task)
    const scoreColumns = metricsOf(shared.task).map((metric) => axes.length + 2 + metrics.indexOf(metric))

    const rows = new Float64Array(points.length * realisations.length * columns.length).fill(NaN)
    let at = 0
    for (const realisation of realisations)
      this.lastGroup.fit(workload, maskingOf(shared, realisation)).forEach(({ nmse, usedSvd }, p) => {
        if (!nmse.every(Number.isFinite))
          throw new InputError(
            'A score is not a finite number. Check that the target varies, and bring the gain, the device and the data nearer to 1.',
          )
        rows.set([...valuesAt(axes, points[p]), points[p], realisation], at)
        scoring.scores(nmse).forEach((score, i) => (rows[at + scoreColumns[i]] = score))
        at += columns.length
        rows[at - 1] = usedSvd ? 1 : 0
      })
    return rows
  }
}
