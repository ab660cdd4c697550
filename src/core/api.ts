import { z } from 'zod'
import type { Problem } from './input-error'
import type { Summary } from './results/summary'
import type { Study, StudyDraft } from './study/schema'

export interface ProjectStudy {
  id: string
  /** As the user wrote it, without defaults. */
  draft: StudyDraft
}

/** `interrupted` is an unfinished run that nothing is working on. */
export type RunState = 'running' | 'interrupted' | 'cancelled' | 'failed' | 'finished'

export interface RunInfo {
  id: string
  studyId: string
  study: Study
  state: RunState
  appVersion: string
  createdAt: string
  finishedAt?: string
  error?: string
  /** Trainings solved by SVD because Cholesky could not be trusted. */
  svdFallbacks: number
}

export interface ProjectView {
  name: string
  folder: string
  studies: ProjectStudy[]
  /** Newest first. */
  runs: RunInfo[]
}

/** Counted in trainings: one mask at one sweep point. */
export interface Progress {
  done: number
  total: number
  secondsLeft?: number
}

/** `study` is the draft with every default filled in, present when there are no problems. */
export interface StudyCheck {
  problems: Problem[]
  study?: Study
}

const id = z.string().regex(/^[\w-]{1,64}$/)
const draft = z.record(z.string(), z.unknown())
const nothing = z.object({})

/** What each call takes. No call takes a path: only a host's own dialogs choose places on disk. */
export const requestSchemas = {
  session: nothing,
  newProject: nothing,
  openProject: nothing,
  checkStudy: z.object({ draft }),
  saveStudy: z.object({ studyId: id.optional(), draft }),
  importData: z.object({ name: z.string().min(1).max(255), bytes: z.instanceof(Uint8Array) }),
  startRun: z.object({ studyId: id }),
  resumeRun: z.object({ runId: id }),
  cancelRun: z.object({ runId: id }),
  summary: z.object({ runId: id }),
  exportCsv: z.object({ runId: id }),
}

export interface Results {
  /** Without `hasDialogs` (the browser) there is one fixed project, and exports are downloads. */
  session: { hasDialogs: boolean; project: ProjectView | null }
  /** Null when the user cancels the dialog. */
  newProject: ProjectView | null
  openProject: ProjectView | null
  checkStudy: StudyCheck
  /** Adds a study when no id is given. A draft with problems is refused, and the saved one stays. */
  saveStudy: ProjectStudy
  /** Copies the file into the project. `file` is the value for `task.file`. */
  importData: { file: string; columns: string[] }
  startRun: RunInfo
  resumeRun: RunInfo
  cancelRun: RunInfo
  /** Of the masks finished so far. */
  summary: Summary
  /** `savedTo` after a save dialog, `download` where there are no dialogs, neither when cancelled. */
  exportCsv: { savedTo?: string; download?: { name: string; text: string } }
}

export type Method = keyof typeof requestSchemas
export type Request<M extends Method> = z.infer<(typeof requestSchemas)[M]>
export type Reply<T> = { ok: true; value: T } | { ok: false; message: string; problems: Problem[] }

export type AppEvent =
  | { type: 'progress'; runId: string; progress: Progress }
  | { type: 'run'; run: RunInfo }
  | { type: 'project'; project: ProjectView }

/** All that the interface knows of its host. */
export interface Transport {
  call<M extends Method>(method: M, request: Request<M>): Promise<Reply<Results[M]>>
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: AppEvent) => void): () => void
}
