import type { RunInfo } from '../../core/api'
import { sum } from '../../core/base'
import type { ScoreTable } from '../../core/engine/score-table'
import { gatherResults, type RunResults } from '../../core/results/summary'
import { explain } from '../failure'
import { DamagedScores, type RunFolder } from '../project/run-folder'

const BUDGET_VALUES = 2 ** 24
const summarised = new WeakMap<ScoreTable, { done: number; results: RunResults }>()

/** Summarising sorts every score, which is too slow to repeat each time that a figure setting changes. */
export function gatherResultsCached(table: ScoreTable): RunResults {
  const known = summarised.get(table)
  if (known?.done === table.done) return known.results
  const results = gatherResults(table)
  summarised.set(table, { done: table.done, results })
  return results
}

/** A cache for what follows from a finished run's scores, which never change. A failure is not kept. */
export function cacheByScores<T>() {
  const known = new WeakMap<ScoreTable, Promise<T>>()
  return (scores: ScoreTable, compute: () => Promise<T>): Promise<T> => {
    const value = known.get(scores) ?? compute()
    known.set(scores, value)
    value.catch(() => known.delete(scores))
    return value
  }
}

/** Reads the scores of runs that are not in the queue. It keeps finished ones, and remembers which are damaged. */
export class StoredScores {
  /** Runs whose scores failed their checksum when they were read. Only resuming changes them on disk. */
  readonly damaged = new Set<string>()
  private readonly finished = new Map<string, ScoreTable>()

  constructor(
    private readonly onChange: (run: RunInfo) => void,
    private readonly warn: (message: string) => void,
  ) {}

  clear(): void {
    this.damaged.clear()
    this.finished.clear()
  }

  /** A damaged run shows as paused, which offers to resume it but starts nothing. */
  shown(info: RunInfo): RunInfo {
    return info.state === 'finished' && this.damaged.has(info.id) ? { ...info, state: 'paused' } : info
  }

  /** Reading shows whether a run is damaged, or has been completed elsewhere. */
  read(run: RunFolder): ScoreTable {
    const { id } = run.info
    const before = this.shown(run.info).state
    try {
      const table = this.load(run)
      this.damaged.delete(id)
      if (run.info.state === 'paused' && table.done === table.total) this.gather(run, table)
      return table
    } catch (error) {
      if (error instanceof DamagedScores) this.damaged.add(id)
      throw error
    } finally {
      const info = this.shown(run.info)
      if (info.state !== before) this.onChange(info)
    }
  }

  private load(run: RunFolder): ScoreTable {
    const { id, finishedAt, state } = run.info
    if (state !== 'finished') return run.load()
    const key = `${id} ${finishedAt}`
    const known = this.finished.get(key)
    if (known) return known
    const held = sum([...this.finished.values()].map(({ total, columns }) => total * columns.length))
    if (held > BUDGET_VALUES) this.finished.clear()
    const table = run.load()
    this.finished.set(key, table)
    return table
  }

  /** The scores can be read even where they cannot be gathered, as in a read-only folder. */
  private gather(run: RunFolder, table: ScoreTable): void {
    try {
      run.finish(table)
    } catch (error) {
      this.warn(`Run ${run.info.id} is complete, but stays in chunks: ${explain(error).message}`)
    }
  }
}
