import type { DataTable } from '../../core/data/table'
import type { WorkUnit } from '../../core/engine/plan'
import type { Problem } from '../../core/input-error'
import type { Study } from '../../core/study/schema'

export type ToWorker = { type: 'study'; study: Study; data?: DataTable } | { type: 'unit'; unit: WorkUnit }

/** One for each unit, in the order sent. `problems` marks a failure that the user can mend. */
export type FromWorker =
  { type: 'rows'; rows: Float64Array } | { type: 'failure'; message: string; problems?: Problem[] }

export interface WorkerProcess {
  send(message: ToWorker): void
  kill(): void
}

export interface WorkerListener {
  onMessage(message: FromWorker): void
  onExit(cause: string): void
}

/** How a host starts a worker. */
export type StartWorker = (listener: WorkerListener) => WorkerProcess
