import { InputError, type Problem } from '../../core/base'
import type { StudyData } from '../../core/data/file-settings'
import type { WorkUnit } from '../../core/engine/plan'
import type { Study } from '../../core/study/schema'
import type { JobName } from '../jobs/jobs'

export type ToWorker =
  | { type: 'study'; study: Study; data?: StudyData }
  | { type: 'unit'; unit: WorkUnit }
  /** With `reusesData`, the request's `data` is left out, and is that of the last job that had any. */
  | { type: 'job'; name: JobName; request: { data?: StudyData }; reusesData: boolean }

/** One for each unit or job, in the order sent, and before that any progress. `problems` marks a failure that the user can mend. */
export type FromWorker =
  | { type: 'progress'; share: number }
  | { type: 'rows'; rows: Float64Array }
  | { type: 'answer'; value: unknown }
  | { type: 'failure'; message: string; problems?: Problem[] }

export function errorOf({ message, problems }: Extract<FromWorker, { type: 'failure' }>): Error {
  return problems ? new InputError(problems) : new Error(message)
}

export interface WorkerProcess {
  send(message: ToWorker): void
  kill(): void
}

interface WorkerListener {
  onMessage(message: FromWorker): void
  onExit(cause: string): void
}

/** How a host starts a worker. */
export type StartWorker = (listener: WorkerListener) => WorkerProcess
