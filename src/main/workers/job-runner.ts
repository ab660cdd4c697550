import { dataSections, hasTables, type StudyData } from '../../core/data/file-settings'
import type { OnProgress } from '../../core/data/found'
import type { JobName, JobRequest, JobResult } from '../jobs/jobs'
import { errorOf, type FromWorker, type StartWorker, type WorkerProcess } from './protocol'

/** More jobs than this wait their turn, so that a burst of calls cannot use up the memory. */
const MOST_WORKERS = 6
/** A worker that has been idle for this long ends, unless it is the last. */
const IDLE_MILLISECONDS = 30_000
const MOST_PATIENCE_MILLISECONDS = 2000

export const cancellation = () => new Error('This was cancelled before it had finished.')

const crash = (cause: string) =>
  new Error(`A worker stopped (${cause}). Try again, with less data if it recurs.`)

interface PendingJob {
  name: JobName
  request: { data?: StudyData }
  resolve(value: unknown): void
  reject(error: Error): void
  onProgress?: OnProgress
  /** When it began to wait, and then when it began to run. */
  since: number
}

interface Worker {
  process: WorkerProcess
  job?: PendingJob
  /** The tables that it was last sent. It keeps them, so that a large file crosses to it only once. */
  data?: StudyData
  /** The milliseconds of its longest job on those, such as a fit. Another worker might have to repeat that. */
  invested: number
  retirement?: NodeJS.Timeout
}

const holds = ({ data: held }: Worker, data?: StudyData) =>
  hasTables(data) && dataSections.every((section) => held?.[section] === data[section])

/** Gives each job a worker to itself, apart from those of the runs, so that no job waits long for a slow one. */
export class JobRunner {
  private readonly workers = new Set<Worker>()
  private waiting: PendingJob[] = []
  private reminder?: NodeJS.Timeout

  constructor(private readonly startWorker: StartWorker) {}

  /** Aborting `signal` fails the job at once. Its worker is killed, since computing cannot be interrupted. */
  run<N extends JobName>(
    name: N,
    request: JobRequest<N>,
    signal?: AbortSignal,
    onProgress?: OnProgress,
  ): Promise<JobResult<N>> {
    return new Promise<unknown>((resolve, reject) => {
      if (signal?.aborted) throw cancellation()
      const job = {
        name,
        request: request as PendingJob['request'],
        resolve,
        reject,
        onProgress,
        since: performance.now(),
      }
      signal?.addEventListener('abort', () => this.fail(job, cancellation()))
      this.waiting.push(job)
      this.dispatch()
    }) as Promise<JobResult<N>>
  }

  stop(): void {
    clearTimeout(this.reminder)
    for (const job of this.waiting.splice(0)) job.reject(cancellation())
    for (const worker of this.workers) this.remove(worker, cancellation())
  }

  private dispatch(): void {
    clearTimeout(this.reminder)
    let soonest = Infinity
    for (const job of this.waiting) {
      const idle = [...this.workers].filter((worker) => !worker.job)
      const holder = idle.find((one) => holds(one, job.request.data))
      const patience = holder ? 0 : this.findPatience(job)
      if (patience > 0) soonest = Math.min(soonest, patience)
      else {
        const worker = holder ?? idle.find(({ data }) => !data) ?? idle.at(0) ?? this.add()
        if (worker) this.assign(job, worker)
      }
    }
    if (soonest < Infinity) this.reminder = setTimeout(() => this.dispatch(), soonest)
  }

  /** A job waits for a busy worker that has its tables, but no longer than starting afresh might take. */
  private findPatience({ request, since }: PendingJob): number {
    const invested = [...this.workers].map((worker) => (holds(worker, request.data) ? worker.invested : 0))
    return since + Math.min(MOST_PATIENCE_MILLISECONDS, Math.max(0, ...invested)) - performance.now()
  }

  private assign(job: PendingJob, worker: Worker): void {
    this.waiting = this.waiting.filter((other) => other !== job)
    worker.job = Object.assign(job, { since: performance.now() })
    clearTimeout(worker.retirement)
    const { data } = job.request
    const reusesData = holds(worker, data)
    if (hasTables(data) && !reusesData) Object.assign(worker, { data, invested: 0 })
    const request = reusesData ? { ...job.request, data: undefined } : job.request
    worker.process.send({ type: 'job', name: job.name, request, reusesData })
  }

  private add(): Worker | undefined {
    if (this.workers.size === MOST_WORKERS) return undefined
    const worker: Worker = {
      invested: 0,
      process: this.startWorker({
        onMessage: (message) => this.workers.has(worker) && this.receive(worker, message),
        onExit: (cause) => this.remove(worker, crash(cause)),
      }),
    }
    this.workers.add(worker)
    return worker
  }

  private receive(worker: Worker, message: FromWorker): void {
    if (message.type === 'progress') return worker.job?.onProgress?.(message.share)
    if (message.type === 'failure') worker.job?.reject(errorOf(message))
    else if (message.type === 'answer') worker.job?.resolve(message.value)
    if (hasTables(worker.job?.request.data))
      worker.invested = Math.max(worker.invested, performance.now() - worker.job.since)
    worker.job = undefined
    worker.retirement = setTimeout(
      () => this.workers.size > 1 && this.remove(worker, cancellation()),
      IDLE_MILLISECONDS,
    )
    this.dispatch()
  }

  private fail(job: PendingJob, error: Error): void {
    job.reject(error)
    this.waiting = this.waiting.filter((other) => other !== job)
    for (const worker of this.workers) if (worker.job === job) this.remove(worker, error)
  }

  /** `error` is for the job that the worker is on, if there is one. */
  private remove(worker: Worker, error: Error): void {
    if (!this.workers.delete(worker)) return
    clearTimeout(worker.retirement)
    worker.process.kill()
    worker.job?.reject(error)
    this.dispatch()
  }
}
