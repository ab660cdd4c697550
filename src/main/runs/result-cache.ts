import type { ScoreTable } from '../../core/results/score-table'
import { resultsOf, type RunResults } from '../../core/results/summary'
import type { RunFolder } from '../project/run-folder'

const BUDGET_VALUES = 2 ** 24

/** Spares a figure the reading and sorting of every score, each time that one of its settings changes. */
export class ResultCache {
  private readonly finished = new Map<string, ScoreTable>()
  private readonly summarised = new WeakMap<ScoreTable, { done: number; results: RunResults }>()

  scoresOf(run: RunFolder): ScoreTable {
    const { id, finishedAt, state } = run.info
    if (state !== 'finished') return run.load()
    const key = `${id} ${finishedAt}`
    const known = this.finished.get(key)
    if (known) return known
    const held = [...this.finished.values()].reduce(
      (sum, { total, columns }) => sum + total * columns.length,
      0,
    )
    if (held > BUDGET_VALUES) this.finished.clear()
    const table = run.load()
    this.finished.set(key, table)
    return table
  }

  resultsOf(table: ScoreTable): RunResults {
    const known = this.summarised.get(table)
    if (known?.done === table.done) return known.results
    const results = resultsOf(table)
    this.summarised.set(table, { done: table.done, results })
    return results
  }
}
