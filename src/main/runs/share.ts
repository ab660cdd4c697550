// A run split among jobs that never talk to each other. Which job has which work depends on the study alone.
import type { RunInfo } from '../../core/api'
import { groupPoints, planUnits, type WorkUnit } from '../../core/engine/plan'
import type { ScoreTable } from '../../core/engine/score-table'
import type { Warning } from '../../core/results/checks/check'
import type { RunFolder } from '../project/run-folder'
import type { RunStatus, RunStore } from './run-store'

/** Hundreds of jobs write into one folder. Slurm warns a job before ending it, and it saves then too. */
const SAVE_MILLISECONDS = 60_000

export interface Share {
  /** From 0. */
  job: number
  jobs: number
}

/** Deals out masks in turn. A mask keeps its whole group of points, so it is rounded as in a local run. */
function dealer(table: ScoreTable, jobs: number): (unit: WorkUnit, realisation: number) => number {
  const dealtBefore = new Map<number, number>()
  let dealt = 0
  for (const [point] of groupPoints(table)) {
    dealtBefore.set(point, dealt)
    dealt += table.realisationsAt(point)
  }
  return ({ points }, realisation) => (dealtBefore.get(points[0])! + realisation) % jobs
}

/** In rising order. */
export function jobsWithWork(table: ScoreTable, jobs: number): number[] {
  const jobOf = dealer(table, jobs)
  const busy = new Set<number>()
  for (const unit of planUnits(table)) {
    for (const realisation of unit.realisations) busy.add(jobOf(unit, realisation))
    if (busy.size === jobs) break
  }
  return [...busy].sort((a, b) => a - b)
}

/** One job's view of a run. It adds chunks, and leaves the run paused on disk unless it fails or is complete. */
export class ShareStore implements RunStore {
  private status?: RunStatus
  private held: Float64Array[] = []
  private savedAt = -Infinity

  constructor(
    private readonly run: RunFolder,
    private readonly share: Share,
  ) {}

  get info(): RunInfo {
    return { ...this.run.info, ...this.status }
  }

  load(): ScoreTable {
    return this.run.load()
  }

  *plan(table: ScoreTable): Generator<WorkUnit> {
    const jobOf = dealer(table, this.share.jobs)
    for (const unit of planUnits(table)) {
      const realisations = unit.realisations.filter((r) => jobOf(unit, r) === this.share.job)
      if (realisations.length > 0) yield { ...unit, realisations }
    }
  }

  append(blocks: Float64Array[]): void {
    this.held = this.held.concat(blocks)
    if (performance.now() - this.savedAt >= SAVE_MILLISECONDS) this.save()
  }

  mark(status: RunStatus): void {
    this.status = status
    this.save()
    if (status.state === 'failed') this.run.mark({ state: 'failed', error: status.error })
    // Each job looks only after saving, so the last to end is sure to see every chunk.
    if (status.state === 'paused') this.finish(this.run.load())
  }

  finish(table: ScoreTable, _seconds?: number, warnings?: Warning[]): void {
    this.save()
    if (table.done < table.total) return
    this.run.finish(table, undefined, warnings)

    this.status = undefined
  }

  private save(): void {
    if (this.held.length === 0) return
    this.run.append(this.held)
    this.held = []
    this.savedAt = performance.now()
  }
}
