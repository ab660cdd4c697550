import type { Study } from '../study/schema'
import { listScoreColumns, type RunMetric } from '../study/score-columns'
import { pointCount, valuesAt, type Axis } from '../study/sweep'

/** The scores of a run, filled in any order. Its contents do not depend on that order. */
export class ScoreTable {
  readonly study: Study
  readonly axes: Axis[]
  readonly metrics: RunMetric[]
  readonly columns: string[]
  readonly points: number
  readonly total: number
  done = 0
  svdFallbacks = 0
  /** The points at which a mask was left out or diverged, each with the first such mask. */
  readonly unscored = new Map<number, number>()
  private readonly firstRows = [0]
  private readonly values: Float64Array
  private readonly isDone: Uint8Array

  constructor(study: Study) {
    const { axes, metrics, columns } = listScoreColumns(study)
    this.study = study
    this.axes = axes
    this.metrics = metrics
    this.columns = columns
    this.points = pointCount(axes)
    const swept = axes.findIndex(({ parameter }) => parameter === 'realisations')
    for (let point = 0; point < this.points; point++)
      this.firstRows.push(
        this.firstRows[point] + (swept < 0 ? study.realisations : valuesAt(axes, point)[swept]),
      )
    this.total = this.firstRows[this.points]
    this.values = new Float64Array(this.total * columns.length)
    this.isDone = new Uint8Array(this.total)
  }

  realisationsAt(point: number): number {
    return this.firstRows[point + 1] - this.firstRows[point]
  }

  has(point: number, realisation: number): boolean {
    return this.isDone[this.firstRows[point] + realisation] === 1
  }

  finishedAt(point: number): number[] {
    return Array.from({ length: this.realisationsAt(point) }, (_, r) => r).filter((r) => this.has(point, r))
  }

  /** Takes whole rows, one after another. A row that is already here stays as it is. */
  add(rows: Float64Array): void {
    const width = this.columns.length
    for (let at = 0; at < rows.length; at += width) {
      const point = rows[at + this.axes.length]
      const realisation = rows[at + this.axes.length + 1]
      const row = this.firstRows[point] + realisation
      if (!(Number.isInteger(row) && realisation >= 0 && realisation < this.realisationsAt(point)))
        throw new Error(`Point ${point}, realisation ${realisation} is not part of this run.`)
      if (this.isDone[row]) continue
      for (let c = 0; c < width; c++) this.values[row * width + c] = rows[at + c]
      this.isDone[row] = 1
      this.done++
      if (Number.isNaN(rows[at + this.axes.length + 2]))
        this.unscored.set(point, Math.min(realisation, this.unscored.get(point) ?? realisation))
      this.svdFallbacks += rows[at + width - 1]
    }
  }

  /** Whether each of these rows is here already, with the same values. */
  holds(rows: Float64Array): boolean {
    const width = this.columns.length
    return rows.every((value, i) => {
      const at = i - (i % width) + this.axes.length
      return Object.is(value, this.values[(this.firstRows[rows[at]] + rows[at + 1]) * width + (i % width)])
    })
  }

  /** The finished rows, by point and then by realisation. */
  rows(): Float64Array {
    const width = this.columns.length
    if (this.done === this.total) return this.values
    return this.values.filter((_, at) => this.isDone[Math.floor(at / width)])
  }

  /** The metric at this place in `metrics`, for one mask. NaN where the point lacks it, or the mask is not finished. */
  scoreOf(point: number, realisation: number, metric: number): number {
    const row = this.firstRows[point] + realisation
    // A median of only those masks that did not diverge would flatter the point.
    if (row >= this.firstRows[point + 1] || !this.isDone[row] || this.unscored.has(point)) return NaN
    return this.values[row * this.columns.length + this.axes.length + 2 + metric]
  }

  /** The same over the finished masks of a point. Empty where the point lacks it. */
  scores(point: number, metric: number): number[] {
    const scores = []
    for (let realisation = 0; realisation < this.realisationsAt(point); realisation++) {
      const score = this.scoreOf(point, realisation, metric)
      if (!Number.isNaN(score)) scores.push(score)
    }
    return scores
  }
}
