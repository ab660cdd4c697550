import type { AppEvent, Progress, RunInfo, RunState } from '../../core/api'
import { InputError } from '../../core/base'
import type { StudyData } from '../../core/data/file-settings'
import { planUnits } from '../../core/engine/plan'
import type { ScoreTable } from '../../core/engine/score-table'
import type { Warning } from '../../core/results/checks/check'
import { explain } from '../failure'
import type { WorkerPool } from '../workers/pool'
import type { RunStore } from './run-store'

const TICK_MILLISECONDS = 200
const LONGEST_UNSAVED_MILLISECONDS = 5000

export type StopReason = 'paused' | 'cancelled' | 'interrupted'

export type RunChecker = (scores: ScoreTable, data?: StudyData) => Promise<Warning[]>

interface RunOutcome {
  info: RunInfo
  table: ScoreTable
  /** Why the run failed, if it did. */
  error?: Error
}

/** A run that is queued or computing: it gathers scores, saves them and reports progress. */
export class ActiveRun {
  readonly table: ScoreTable
  readonly outcome: Promise<RunOutcome>
  private readonly stopper = new AbortController()
  private unsaved: Float64Array[] = []
  private savedAt = -Infinity
  private reportedDone = -1
  private readonly earlierSeconds: number
  private startedAt?: number
  /** The pace is measured from the first scores, so that start-up does not count. */
  private first?: { at: number; done: number }

  /** Computing starts once `turn` resolves. */
  constructor(
    private readonly store: RunStore,
    readonly data: StudyData | undefined,
    private readonly pool: WorkerPool,
    private readonly emit: (event: AppEvent) => void,
    turn: Promise<unknown>,
    private readonly check: RunChecker,
  ) {
    this.table = store.load()
    this.earlierSeconds = store.info.seconds ?? 0
    this.mark('running')
    emit({ type: 'run', run: store.info })
    this.report()
    this.outcome = this.runAfter(turn)
  }

  get info(): RunInfo {
    return this.store.info
  }

  get progress(): Progress {
    const {
      first,
      table: { done, total },
    } = this
    const pace =
      first && done > first.done ? (performance.now() - first.at) / 1000 / (done - first.done) : undefined
    return {
      done,
      total,
      secondsLeft: pace && pace * (total - done),
      isWaiting: this.startedAt === undefined,
    }
  }

  stop(reason: StopReason): Promise<RunOutcome> {
    this.stopper.abort(reason)
    return this.outcome
  }

  private get seconds(): number {
    const now = performance.now()
    return +(this.earlierSeconds + (now - (this.startedAt ?? now)) / 1000).toFixed(3)
  }

  private mark(state: RunState, error?: string): void {
    this.store.mark({ state, svdFallbacks: this.table.svdFallbacks, seconds: this.seconds, error })
  }

  private async runAfter(turn: Promise<unknown>): Promise<RunOutcome> {
    const { store, table } = this
    const { signal } = this.stopper
    await Promise.race([turn, new Promise((resolve) => signal.addEventListener('abort', resolve))])
    let outcome: RunOutcome
    try {
      if (!signal.aborted) await this.compute()
      if (signal.reason instanceof Error) throw signal.reason
      if (table.done === table.total) await this.finish()
      else {
        this.save()
        this.mark(signal.aborted ? (signal.reason as StopReason) : 'paused')
      }
      outcome = { info: store.info, table }
    } catch (error) {
      outcome = this.fail(explain(error))
    }
    this.report()
    this.emit({ type: 'run', run: outcome.info })
    return outcome
  }

  private async finish(): Promise<void> {
    const { seconds } = this
    // The scores are saved first, and do not depend on the checks. Without stored warnings, a reader checks again.
    this.save()
    const warnings = await this.check(this.table, this.data).catch(() => undefined)
    const diverged = warnings?.find(({ code }) => code === 'points-diverged')
    if (diverged && this.table.unscored.size === this.table.points) throw new InputError(diverged.message)
    this.store.finish(this.table, seconds, warnings)
  }

  private async compute(): Promise<void> {
    const { table, data } = this
    const onRows = (rows: Float64Array) => {
      table.add(rows)
      this.unsaved.push(rows)
      if (this.first) return
      this.first = { at: performance.now(), done: table.done }
      this.tick()
    }
    this.startedAt = performance.now()
    this.reportedDone = -1
    this.report()
    const timer = setInterval(() => this.tick(), TICK_MILLISECONDS)
    try {
      const units = this.store.plan?.(table) ?? planUnits(table)
      await this.pool.run({ study: table.study, data, units, onRows }, this.stopper.signal)
    } finally {
      clearInterval(timer)
    }
  }

  private tick(): void {
    if (!this.first) return
    this.report()
    // A long run saves less often: a crash costs 2% of the time spent, and the folder stays small.
    const now = performance.now()
    if (now - this.savedAt < Math.min((now - this.first.at) / 50, LONGEST_UNSAVED_MILLISECONDS)) return
    try {
      this.save()
    } catch (error) {
      this.stopper.abort(explain(error))
    }
  }

  private save(): void {
    if (this.unsaved.length === 0) return
    this.store.append(this.unsaved)
    this.unsaved = []
    this.savedAt = performance.now()
  }

  private fail(error: Error): RunOutcome {
    try {
      this.save()
      this.mark('failed', error.message)
    } catch {
      // The disk may be the very cause. The run then reopens as interrupted, and the first error is the one to show.
    }
    return { info: { ...this.store.info, state: 'failed', error: error.message }, table: this.table, error }
  }

  private report(): void {
    if (this.table.done === this.reportedDone) return
    this.reportedDone = this.table.done
    this.emit({ type: 'progress', runId: this.store.info.id, progress: this.progress })
  }
}
