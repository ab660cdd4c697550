import { isDeepStrictEqual } from 'node:util'
import type { AppEvent, ProjectStudy, ProjectView, RunInfo, StudyCheck } from '../core/api'
import { InputError } from '../core/input-error'
import type { ScoreTable } from '../core/results/score-table'
import { withValue } from '../core/study/paths'
import { resolveStudy } from '../core/study/resolve'
import type { StudyDraft } from '../core/study/schema'
import { explain } from './failure'
import { parseDataFile, type DataFile } from './project/data-file'
import { Project } from './project/project'
import { RunFolder } from './project/run-folder'
import type { ActiveRun } from './runs/active-run'
import { RunQueue } from './runs/run-queue'
import { newRunInfo, UnsavedRun } from './runs/run-store'
import type { WorkerPool } from './workers/pool'

/** What the application does, whichever host asks: the desktop app, the command line or the server. */
export class AppService {
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly queue: RunQueue
  private current?: Project

  constructor(
    private readonly pool: WorkerPool,
    private readonly warn: (message: string) => void,
  ) {
    this.queue = new RunQueue(pool, (event) => this.listeners.forEach((listener) => listener(event)))
  }

  get hasProject(): boolean {
    return this.current !== undefined
  }

  private get project(): Project {
    if (!this.current) throw new InputError('No project is open. Create or open one first.')
    return this.current
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  /** Runs of the previous project are saved and stopped, and can be resumed there. */
  async use(project: Project): Promise<void> {
    if (project.folder !== this.current?.folder) await this.queue.interruptAll()
    this.current = project
  }

  view(): ProjectView {
    const { project } = this
    const runs = project.runs(this.warn).map(({ info }) => this.queue.find(info.id)?.info ?? info)
    return { name: project.name, folder: project.folder, studies: project.studies(), runs }
  }

  checkStudy(draft: StudyDraft): StudyCheck {
    try {
      return { problems: [], study: resolveStudy(draft, this.current?.dataOf(draft)?.table) }
    } catch (thrown) {
      const error = explain(thrown)
      if (error instanceof InputError) return { problems: error.problems }
      throw error
    }
  }

  saveStudy(draft: StudyDraft, studyId?: string): ProjectStudy {
    resolveStudy(draft, this.project.dataOf(draft)?.table)
    return this.project.saveStudy(draft, studyId)
  }

  importData(name: string, bytes: Uint8Array): { file: string; columns: string[] } {
    const data = parseDataFile(name, bytes)
    return { file: this.project.importData(data), columns: data.table.columns }
  }

  startRun(studyId: string): ActiveRun {
    const { draft } = this.project.study(studyId)
    const data = this.project.dataOf(draft)
    const info = newRunInfo(studyId, resolveStudy(draft, data?.table))
    return this.queue.add(RunFolder.create(this.project.folder, info, data?.sha256), data?.table)
  }

  /** Runs a study from outside. With a `folder` it joins that project, which is touched only if it is sound. */
  async runDraft(draft: StudyDraft, data?: DataFile, folder?: string): Promise<ActiveRun> {
    const study = resolveStudy(draft, data?.table)
    if (folder === undefined) return this.queue.add(new UnsavedRun(newRunInfo('', study)), data?.table)
    await this.use(Project.openOrCreate(folder))
    const { project } = this
    const copy = data ? withValue(draft, 'task.file', project.importData(data)) : draft
    const saved = project.studies().find((other) => isDeepStrictEqual(other.draft, copy))
    return this.startRun((saved ?? project.saveStudy(copy)).id)
  }

  resumeRun(runId: string): ActiveRun {
    const active = this.queue.find(runId)
    if (active) return active
    const run = RunFolder.open(this.project.folder, runId)
    if (run.info.state === 'finished')
      throw new InputError(`Run ${runId} is already finished. Start a new run instead.`)
    const data = this.project.dataOf(run.info.study)
    if (data?.sha256 !== run.dataSha256)
      throw new InputError(
        `The data file has changed since run ${runId} began. Restore it, or start a new run.`,
      )
    return this.queue.add(run, data?.table)
  }

  async cancelRun(runId: string): Promise<RunInfo> {
    return ((await this.queue.find(runId)?.stop('cancelled')) ?? this.storedRun(runId)).info
  }

  /** Of the masks finished so far. */
  scores(runId: string): ScoreTable {
    return this.queue.find(runId)?.table ?? this.storedRun(runId).load()
  }

  /** Saves what has been computed, and ends the workers. */
  async close(): Promise<void> {
    await this.queue.interruptAll()
    this.pool.close()
  }

  private storedRun(runId: string): RunFolder {
    return RunFolder.open(this.project.folder, runId)
  }
}
