import { availableParallelism } from 'node:os'
import type { StudyData } from '../../core/data/file-settings'
import type { WorkUnit } from '../../core/engine/plan'
import type { Study } from '../../core/study/schema'
import { errorOf, type FromWorker, type StartWorker, type WorkerProcess } from './protocol'

/** The second unit keeps a worker busy while the first one's answer travels. */
const UNITS_IN_FLIGHT = 2
const CRASHES_PER_UNIT = 3

export interface Job {
  study: Study
  data?: StudyData
  units: Iterator<WorkUnit, void>
  onRows(rows: Float64Array): void
}

interface ActiveJob extends Job {
  /** Units taken from `units` that no worker holds. */
  waiting: WorkUnit[]
  crashes: Map<WorkUnit, number>
  settle(error?: unknown): void
}

interface Worker {
  process: WorkerProcess
  units: WorkUnit[]
  study?: Study
}

/** Owns the start, crash and end of every worker. It works on one job at a time. */
export class WorkerPool {
  private readonly workers = new Set<Worker>()
  private job?: ActiveJob

  constructor(
    private readonly startWorker: StartWorker,
    public size = availableParallelism(),
  ) {}

  /** Resolves when every unit is done, or as soon as `signal` aborts. */
  run(job: Job, signal: AbortSignal): Promise<void> {
    if (this.job) throw new Error('The worker pool is already in use.')
    if (signal.aborted) return Promise.resolve()
    return new Promise((resolve, reject) => {
      const abort = () => settle()
      const settle = (error?: unknown) => {
        signal.removeEventListener('abort', abort)
        this.job = undefined
        // A unit cannot be interrupted, and may be long.
        for (const worker of this.workers) if (worker.units.length > 0) this.remove(worker)
        if (error) reject(error)
        else resolve()
      }
      signal.addEventListener('abort', abort)
      this.job = { ...job, waiting: [], crashes: new Map(), settle }
      this.advance()
    })
  }

  /** Takes effect at once. What a dismissed worker held goes to the others. */
  resize(size: number): void {
    this.size = size
    for (const worker of [...this.workers].slice(size)) {
      this.remove(worker)
      this.job?.waiting.unshift(...worker.units)
    }
    this.advance()
  }

  close(): void {
    this.job?.settle()
    for (const worker of this.workers) this.remove(worker)
  }

  /** Applies an event to the job and hands out more work. Whatever is thrown ends the job. */
  private advance(apply?: (job: ActiveJob) => void): void {
    const { job } = this
    if (!job) return
    try {
      apply?.(job)
      if (this.job !== job) return
      this.dispatch(job)
      if ([...this.workers].every(({ units }) => units.length === 0)) job.settle()
    } catch (error) {
      job.settle(error)
    }
  }

  private dispatch(job: ActiveJob): void {
    for (let unit; (unit = job.waiting.shift() ?? job.units.next().value);) {
      const worker = this.freeWorker()
      if (!worker) return void job.waiting.unshift(unit)
      if (worker.study !== job.study) worker.process.send({ type: 'study', study: job.study, data: job.data })
      worker.study = job.study
      worker.units.push(unit)
      worker.process.send({ type: 'unit', unit })
    }
  }

  private freeWorker(): Worker | undefined {
    const [least] = [...this.workers].sort((a, b) => a.units.length - b.units.length)
    if (least?.units.length !== 0 && this.workers.size < this.size) return this.add()
    return least.units.length < UNITS_IN_FLIGHT ? least : undefined
  }

  private add(): Worker {
    const worker: Worker = {
      units: [],
      process: this.startWorker({
        onMessage: (message) => this.workers.has(worker) && this.receive(worker, message),
        onExit: (cause) => this.workers.has(worker) && this.recover(worker, cause),
      }),
    }
    this.workers.add(worker)
    return worker
  }

  private remove(worker: Worker): void {
    this.workers.delete(worker)
    worker.process.kill()
  }

  private receive(worker: Worker, message: FromWorker): void {
    this.advance((job) => {
      if (message.type === 'failure') throw errorOf(message)
      worker.units.shift()
      if (message.type === 'rows') job.onRows(message.rows)
    })
  }

  private recover(worker: Worker, cause: string): void {
    this.remove(worker)
    const [current] = worker.units
    if (!current) return
    this.advance((job) => {
      const crashes = (job.crashes.get(current) ?? 0) + 1
      if (crashes >= CRASHES_PER_UNIT)
        throw new Error(
          `A worker stopped ${crashes} times on the same work (${cause}). Memory may be short: use fewer workers, a shorter mask or a shorter series.`,
        )
      job.crashes.set(current, crashes)
      job.waiting.unshift(...worker.units)
    })
  }
}
