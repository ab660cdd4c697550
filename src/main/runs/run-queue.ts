import type { AppEvent } from '../../core/api'
import type { StudyData } from '../../core/data/file-settings'
import type { WorkerPool } from '../workers/pool'
import { ActiveRun, type RunChecker } from './active-run'
import type { RunStore } from './run-store'

/** Gives the workers to one run after another. */
export class RunQueue {
  private readonly active = new Map<string, ActiveRun>()

  constructor(
    private readonly pool: WorkerPool,
    private readonly emit: (event: AppEvent) => void,
    private readonly check: RunChecker,
  ) {}

  /** The one that is computing comes first. */
  get runs(): ActiveRun[] {
    return [...this.active.values()].filter(({ info }) => info.state === 'running')
  }

  find(runId: string): ActiveRun | undefined {
    return this.active.get(runId)
  }

  add(store: RunStore, data?: StudyData): ActiveRun {
    const turn = Promise.all([...this.active.values()].map(({ outcome }) => outcome))
    const run = new ActiveRun(store, data, this.pool, this.emit, turn, this.check)
    this.active.set(run.info.id, run)
    void run.outcome.then(() => this.active.delete(run.info.id))
    return run
  }

  /** Resolves once everything computed so far is saved. */
  async interruptAll(): Promise<void> {
    await Promise.all([...this.active.values()].map((run) => run.stop('interrupted')))
  }
}
