import { allMetricsOf, layoutOf, type Layout } from '../results/layout'
import type { Study } from '../study/schema'
import { studyAt, valuesAt } from '../study/sweep'
import { taskKindOf } from '../tasks/registry'
import { baselineFitters, firstThresholdStep, type BaselineFitter } from './companions'
import { requireFinite } from './direct'
import { maskingOf } from './masking'
import type { WorkUnit } from './plan'
import { groupFitter, type GroupFitter } from './point-group'
import type { SeriesCache } from './series-cache'
import { loadWorkload } from './workload'

/** Turns the work units of one run into rows of its score table. */
export class Evaluator {
  private readonly layout: Layout
  private lastGroup?: { key: string; fit: GroupFitter; baselines: BaselineFitter[] }

  constructor(
    private readonly study: Study,
    private readonly series: SeriesCache,
  ) {
    this.layout = layoutOf(study)
  }

  evaluate({ points, realisations }: WorkUnit): Float64Array {
    const { axes, metrics, columns } = this.layout
    const { fit, baselines } = this.groupOf(points)
    const shared = studyAt(this.study, axes, points[0])
    const workload = loadWorkload(this.series.seriesOf(shared), shared.split, shared.readout.stateDelays)
    const { scoring } = taskKindOf(shared.task)
    const scoreColumns = allMetricsOf(shared).map((metric) => axes.length + 2 + metrics.indexOf(metric))

    const rows = new Float64Array(points.length * realisations.length * columns.length).fill(NaN)
    let at = 0
    for (const realisation of realisations) {
      const masking = maskingOf(shared, realisation)
      const levels = baselines.map((baseline) => baseline(workload, realisation))
      const measures = shared.measures.map(() => firstThresholdStep(shared, workload, masking))
      fit(workload, masking).forEach(({ nmse, usedSvd }, p) => {
        const scores = scoring.scores(requireFinite(nmse))
        for (const level of levels) scores.push(...scoring.scores(requireFinite(level[p])))
        scores.push(...measures)
        rows.set([...valuesAt(axes, points[p]), points[p], realisation], at)
        scores.forEach((score, i) => (rows[at + scoreColumns[i]] = score))
        at += columns.length
        rows[at - 1] = usedSvd ? 1 : 0
      })
    }
    return rows
  }

  private groupOf(points: number[]) {
    const key = points.join()
    if (this.lastGroup?.key !== key) {
      const studies = points.map((point) => studyAt(this.study, this.layout.axes, point))
      const baselines = this.study.baselines.map((baseline) => baselineFitters[baseline](studies))
      this.lastGroup = { key, fit: groupFitter(studies), baselines }
    }
    return this.lastGroup
  }
}
