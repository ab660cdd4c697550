import { applicable, diverge, Divergence, InputError, joinArrays, width } from '../base'
import { buildModel, skipsPoints } from '../devices/registry'
import type { Study } from '../study/schema'
import {
  choosesRidge,
  hasRange,
  hasStandardError,
  listMetrics,
  listScoreColumns,
  type ScoreColumns,
} from '../study/score-columns'
import { studyAt, valuesAt } from '../study/sweep'
import { indexOfMetric } from '../tasks/metric'
import { baselineScorers } from './baselines'
import { DIVERGENCE } from './divergence'
import { canLeaveMeasuredRange, findDriveRange } from './drive-range'
import { needsOutputs } from './held-out'
import { measurers } from './measures'
import { planUnits, type WorkUnit } from './plan'
import { rangeScorer } from './plausible-range'
import { ScoreTable } from './score-table'
import { deviceScorer, findStandardErrors, type Scorer, type Scores } from './scorers'
import type { SeriesCache } from './series-cache'
import { loadWorkload, validationOf } from './workload'

/** Sweep points that differ only in their lines and ridge, and so share one pass over the data. */
interface Group {
  key: string
  studies: Study[]
  /** The device's, then each baseline's. */
  scorers: Scorer[]
  /** The device's on a search's validation section. */
  validator: Scorer
  /** For each point, if the study asks for ranges. */
  ranges: ReturnType<typeof rangeScorer>[]
  /** The column of each value that the group's scores have. */
  places: number[]
  isSkipped: boolean
}

/** Turns the work units of one run into rows of its score table. */
export class Evaluator {
  private readonly scoreColumns: ScoreColumns
  private lastGroup?: Group

  constructor(
    private readonly study: Study,
    private readonly series: SeriesCache,
  ) {
    this.scoreColumns = listScoreColumns(study)
  }

  /** In a sweep, a training that diverges gets a row with no scores. */
  evaluate(unit: WorkUnit): Float64Array {
    const { points, realisations } = unit
    try {
      return this.listRows(unit, this.train(unit))
    } catch (error) {
      if (!(error instanceof Divergence) || this.study.sweep.length === 0) throw error
      // Masks are parted before points, so that no score depends on how the work was cut up.
      const parts =
        realisations.length > 1
          ? realisations.map((realisation) => ({ points, realisations: [realisation] }))
          : points.map((point) => ({ points: [point], realisations }))
      return parts.length > 1 ? joinArrays(parts.map((part) => this.evaluate(part))) : this.listRows(unit, [])
    }
  }

  /** What makes a training diverge, found by repeating it. Nothing if it does not. */
  findDivergence(point: number, realisation: number): Divergence | undefined {
    try {
      return void this.train({ points: [point], realisations: [realisation] })
    } catch (error) {
      if (error instanceof Divergence) return error
      throw error
    }
  }

  private listRows({ points, realisations }: WorkUnit, scored: Scores[][]): Float64Array {
    const { axes, columns } = this.scoreColumns
    const rows = new Float64Array(points.length * realisations.length * columns.length).fill(NaN)
    const places = scored.length > 0 ? this.prepareGroup(points).places : []
    let at = 0
    realisations.forEach((realisation, r) =>
      points.forEach((point, p) => {
        const { values = [], usedSvd = false } = scored[r]?.[p] ?? {}
        rows.set([...valuesAt(axes, point), point, realisation], at)
        values.forEach((score, i) => (rows[at + places[i]] = score))
        at += columns.length
        rows[at - 1] = usedSvd ? 1 : 0
      }),
    )
    return rows
  }

  private train({ points, realisations }: WorkUnit): Scores[][] {
    const group = this.prepareGroup(points)
    try {
      return group.isSkipped ? [] : this.score(group, realisations)
    } catch (error) {
      const [study] = group.studies
      if (
        error instanceof InputError &&
        !error.problems[0].path &&
        !Number.isFinite(width(findDriveRange(study, this.series.load(study))))
      )
        diverge('network.coupling', DIVERGENCE)
      throw error
    }
  }

  /** By mask and point, in the order of {@link listMetrics}. */
  private score(
    { studies, scorers: [device, ...baselines], validator, ranges }: Group,
    realisations: number[],
  ) {
    const [shared] = studies
    const { split, readout, search, measures } = shared
    const series = this.series.load(shared)
    const workload = loadWorkload(series, split, readout.stateDelays)
    const heldOut = search.pick !== 'nothing' && validationOf(workload, split, search.validation)
    return realisations.map((realisation) => {
      // First, since the training goes on from its sums and its responses.
      const validated = heldOut ? validator(heldOut, realisation) : []
      const scores = device(workload, realisation)
      const ends = ranges.map((range, p) => range(workload, realisation, scores[p].values))
      const levels = baselines.map((baseline) => baseline(workload, realisation))
      for (const level of levels) level.forEach(({ values }, p) => scores[p].values.push(...values))
      ends.forEach((values, p) => scores[p].values.push(...values))
      for (const measure of measures)
        studies.forEach((study, p) =>
          scores[p].values.push(...measurers[measure](study, workload, realisation)),
        )
      const history = levels[shared.baselines.indexOf('history')]?.[0].chosen?.history
      scores.forEach(({ values, errors, chosen }, p) => {
        if (hasStandardError(shared))
          values.push(...(errors ?? findStandardErrors(studies[p], workload, realisation)))
        values.push(...applicable([choosesRidge(shared) && chosen?.ridge, history]))
      })
      validated.forEach(({ values }, p) => scores[p].values.push(...values))
      return scores
    })
  }

  private prepareGroup(points: number[]): Group {
    const key = points.join()
    if (this.lastGroup?.key === key) return this.lastGroup
    const studies = points.map((point) => studyAt(this.study, this.scoreColumns.axes, point))
    const [shared] = studies
    // Only the device's own scores get a standard error.
    const bare = studies.map((study) => ({ ...study, measures: [] }))
    const scorers = [deviceScorer(studies), ...shared.baselines.map((name) => baselineScorers[name](bare))]
    const validator = needsOutputs(shared)
      ? deviceScorer(bare.map((study) => ({ ...study, split: { ...study.split, folds: undefined } })))
      : scorers[0]
    const { axes, metrics } = this.scoreColumns
    const places = listMetrics(shared).map(({ id }) => axes.length + 2 + indexOfMetric(metrics, id))
    const measurement = buildModel(shared.device)?.measurement
    const isSkipped =
      measurement?.isSkippedBeyond === true &&
      canLeaveMeasuredRange(shared, this.series.load(shared), measurement)
    const ranges = hasRange(shared) && !isSkipped ? studies.map(rangeScorer) : []
    return (this.lastGroup = { key, studies, scorers, validator, ranges, places, isSkipped })
  }
}

/** Why the first point that has no scores diverged. Nothing if there is none, or if points are left out on purpose. */
export function explainEmptyPoints(table: ScoreTable, series: SeriesCache): Divergence | undefined {
  const first = listDivergedPoints(table).at(0)
  return first === undefined
    ? undefined
    : new Evaluator(table.study, series).findDivergence(first, table.unscored.get(first)!)
}

export const listDivergedPoints = ({ study, unscored }: ScoreTable) =>
  skipsPoints(study.device) ? [] : [...unscored.keys()].sort((a, b) => a - b)

/** A whole run, on the calling thread. */
export function computeScores(study: Study, series: SeriesCache): ScoreTable {
  const [table, evaluator] = [new ScoreTable(study), new Evaluator(study, series)]
  for (const unit of planUnits(table)) table.add(evaluator.evaluate(unit))
  const failure = table.unscored.size === table.points && explainEmptyPoints(table, series)
  if (failure) throw failure
  return table
}
