import { modelOf } from '../devices/registry'
import { allMetricsOf, layoutOf, type Layout } from '../results/layout'
import type { Study } from '../study/schema'
import { studyAt, valuesAt } from '../study/sweep'
import { validationSections } from '../tasks/series'
import { driveRange, isWithinRange } from './masking'
import { measurers } from './measures'
import type { WorkUnit } from './plan'
import { baselineScorers, deviceScorer, type Scorer } from './scorers'
import type { SeriesCache } from './series-cache'
import { loadWorkload } from './workload'

interface Group {
  key: string
  studies: Study[]
  /** The device's, then each baseline's. */
  scorers: Scorer[]
  isSkipped: boolean
}

/** Turns the work units of one run into rows of its score table. */
export class Evaluator {
  private readonly layout: Layout
  private lastGroup?: Group

  constructor(
    private readonly study: Study,
    private readonly series: SeriesCache,
  ) {
    this.layout = layoutOf(study)
  }

  evaluate({ points, realisations }: WorkUnit): Float64Array {
    const { axes, metrics, columns } = this.layout
    const group = this.groupOf(points)
    const scoreColumns = allMetricsOf(group.studies[0]).map(
      (metric) => axes.length + 2 + metrics.indexOf(metric),
    )
    const rows = new Float64Array(points.length * realisations.length * columns.length).fill(NaN)
    const scored = group.isSkipped ? [] : this.score(group, realisations)
    let at = 0
    realisations.forEach((realisation, r) =>
      points.forEach((point, p) => {
        const { values = [], usedSvd = false } = scored[r]?.[p] ?? {}
        rows.set([...valuesAt(axes, point), point, realisation], at)
        values.forEach((score, i) => (rows[at + scoreColumns[i]] = score))
        at += columns.length
        rows[at - 1] = usedSvd ? 1 : 0
      }),
    )
    return rows
  }

  /** By mask and point, in the order of {@link allMetricsOf}. */
  private score({ studies, scorers: [device, ...baselines] }: Group, realisations: number[]) {
    const [shared] = studies
    const { split, readout, search, measures } = shared
    const series = this.series.seriesOf(shared)
    const workload = loadWorkload(series, split, readout.stateDelays)
    const scored = realisations.map((realisation) => {
      const scores = device(workload, realisation)
      for (const baseline of baselines)
        baseline(workload, realisation).forEach(({ values }, p) => scores[p].values.push(...values))
      for (const measure of measures)
        studies.forEach((study, p) =>
          scores[p].values.push(...measurers[measure](study, workload, realisation)),
        )
      return scores
    })
    if (search.pick === 'nothing') return scored
    const heldOut = loadWorkload(
      series,
      split,
      readout.stateDelays,
      validationSections(split, search.validation),
    )
    realisations.forEach((realisation, r) =>
      device(heldOut, realisation).forEach(({ values }, p) => scored[r][p].values.push(...values)),
    )
    return scored
  }

  private groupOf(points: number[]): Group {
    const key = points.join()
    if (this.lastGroup?.key === key) return this.lastGroup
    const studies = points.map((point) => studyAt(this.study, this.layout.axes, point))
    const [shared] = studies
    const scorers = [deviceScorer, ...shared.baselines.map((baseline) => baselineScorers[baseline])].map(
      (scorerOf) => scorerOf(studies),
    )
    const range = modelOf(shared.device)?.scoredRange
    const isSkipped =
      range !== undefined && !isWithinRange(driveRange(shared, this.series.seriesOf(shared)), range)
    return (this.lastGroup = { key, studies, scorers, isSkipped })
  }
}
