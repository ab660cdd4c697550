import { availableParallelism } from 'node:os'
import type { StudyData } from '../../core/data/file-settings'
import type { WorkUnit } from '../../core/engine/plan'
import type { Study } from '../../core/study/schema'
import { errorOf, type FromWorker, type StartWorker, type WorkerProcess } from './protocol'

/** The second unit keeps a worker busy while the first one's answer travels. */
const UNITS_IN_FLIGHT = 2
const CRASHES_PER_UNIT = 3

interface Batch {
  study: Study
  data?: StudyData
  units: Iterator<WorkUnit, void>
  onRows(rows: Float64Array): void
}

interface ActiveBatch extends Batch {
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

/** Owns the start, crash and end of every worker. It works on one batch at a time. */
export class WorkerPool {
  private readonly workers = new Set<Worker>()
  private batch?: ActiveBatch

  constructor(
    private readonly startWorker: StartWorker,
    public size = availableParallelism(),
  ) {}

  /** Resolves when every unit is done, or as soon as `signal` aborts. */
  run(batch: Batch, signal: AbortSignal): Promise<void> {
    if (this.batch) throw new Error('The worker pool is already in use.')
    if (signal.aborted) return Promise.resolve()
    return new Promise((resolve, reject) => {
      const abort = () => settle()
      const settle = (error?: unknown) => {
        signal.removeEventListener('abort', abort)
        this.batch = undefined
        // A unit cannot be interrupted, and may be long.
        for (const worker of this.workers) if (worker.units.length > 0) this.remove(worker)
        if (error) reject(error)
        else resolve()
      }
      signal.addEventListener('abort', abort)
      this.batch = { ...batch, waiting: [], crashes: new Map(), settle }
      this.advance()
    })
  }

  /** Takes effect at once. What a dismissed worker held goes to the others. */
  resize(size: number): void {
    this.size = size
    for (const worker of [...this.workers].slice(size)) {
      this.remove(worker)
      this.batch?.waiting.unshift(...worker.units)
    }
    this.advance()
  }

  close(): void {
    this.batch?.settle()
    for (const worker of this.workers) this.remove(worker)
  }

  /** Applies an event to the batch and hands out more work. Whatever is thrown ends the batch. */
  private advance(apply?: (batch: ActiveBatch) => void): void {
    const { batch } = this
    if (!batch) return
    try {
      apply?.(batch)
      if (this.batch !== batch) return
      this.dispatch(batch)
      if ([...this.workers].every(({ units }) => units.length === 0)) batch.settle()
    } catch (error) {
      batch.settle(error)
    }
  }

  private dispatch(batch: ActiveBatch): void {
    for (let unit; (unit = batch.waiting.shift() ?? batch.units.next().value);) {
      const worker = this.freeWorker()
      if (!worker) return void batch.waiting.unshift(unit)
      if (worker.study !== batch.study)
        worker.process.send({ type: 'study', study: batch.study, data: batch.data })
      worker.study = batch.study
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
    this.advance((batch) => {
      if (message.type === 'failure') throw errorOf(message)
      worker.units.shift()
      if (message.type === 'rows') batch.onRows(message.rows)
    })
  }

  private recover(worker: Worker, cause: string): void {
    this.remove(worker)
    const [current] = worker.units
    if (!current) return
    this.advance((batch) => {
      const crashes = (batch.crashes.get(current) ?? 0) + 1
      if (crashes >= CRASHES_PER_UNIT)
        throw new Error(
          `A worker stopped ${crashes} times on the same work (${cause}). Memory may be short: use fewer workers, a shorter mask or a shorter series.`,
        )
      batch.crashes.set(current, crashes)
      batch.waiting.unshift(...worker.units)
    })
  }
}
