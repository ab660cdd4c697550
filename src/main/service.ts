import { version } from '../../package.json'
import type { AppEvent, ProjectStudy, ProjectView, RunInfo, StudyCheck } from '../core/api'
import type { StudyData } from '../core/data/file-settings'
import { InputError } from '../core/input-error'
import type { ScoreTable } from '../core/results/score-table'
import type { RunResults } from '../core/results/summary'
import { parseStudy, resolveStudy } from '../core/study/resolve'
import { hasSameSettings, type Study, type StudyDraft } from '../core/study/schema'
import { explain } from './failure'
import { adopt, withCopiedFiles } from './project/adoption'
import { checksumOf, tablesOf, type StudyFiles } from './project/data-file'
import type { Project } from './project/project'
import { RunFolder } from './project/run-folder'
import { parseStudyFile } from './project/study-file'
import type { ActiveRun, StopReason } from './runs/active-run'
import { RunQueue } from './runs/run-queue'
import { newRunInfo, UnsavedRun } from './runs/run-store'
import { ShareStore, type Share } from './runs/share'
import { cachedResultsOf, StoredScores } from './runs/stored-scores'
import { WorkerPool } from './workers/pool'
import type { StartWorker } from './workers/protocol'
import { SideWorker } from './workers/side-worker'

/** What the application does, whichever host asks: the desktop app, the command line or the server. */
export class AppService {
  readonly pool: WorkerPool
  readonly side: SideWorker
  readonly queue: RunQueue
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly stored: StoredScores
  private current?: Project

  constructor(
    startWorker: StartWorker,
    workers: number | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.pool = new WorkerPool(startWorker, workers)
    this.side = new SideWorker(startWorker)
    this.queue = new RunQueue(this.pool, (event) => this.emit(event))
    this.stored = new StoredScores((run) => this.emit({ type: 'run', run }), warn)
  }

  get hasProject(): boolean {
    return this.current !== undefined
  }

  get project(): Project {
    if (!this.current) throw new InputError('No project is open. Create or open one first.')
    return this.current
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  /** Runs of the previous project are saved and stopped, and can be resumed there. */
  async use(project?: Project): Promise<void> {
    if (project?.folder !== this.current?.folder) {
      await this.queue.interruptAll()
      this.stored.clear()
    }
    this.current = project
  }

  /** Without the runs of deleted studies. */
  view(): ProjectView {
    const { name, folder, isDraft } = this.project
    const studies = this.project.studies()
    const deleted = new Set(studies.filter(({ isDeleted }) => isDeleted).map(({ id }) => id))
    const runs = this.project
      .runs(this.warn)
      .map(({ info }) => this.queue.find(info.id)?.info ?? this.stored.shown(info))
    return { name, folder, isDraft, studies, runs: runs.filter(({ studyId }) => !deleted.has(studyId)) }
  }

  resolve(draft: StudyDraft): { study: Study; data: StudyData; checksum?: string } {
    const files = this.current?.data.of(draft) ?? {}
    return { study: resolveStudy(draft, tablesOf(files)), data: tablesOf(files), checksum: checksumOf(files) }
  }

  checkStudy(draft: StudyDraft): StudyCheck {
    try {
      return { problems: [], study: this.resolve(draft).study }
    } catch (thrown) {
      const error = explain(thrown)
      if (error instanceof InputError) return { problems: error.problems }
      throw error
    }
  }

  saveStudy(draft: StudyDraft, studyId?: string): ProjectStudy {
    this.resolve(draft)
    return this.project.saveStudy(draft, studyId)
  }

  async setStudyDeleted(studyId: string, isDeleted: boolean): Promise<ProjectStudy> {
    const runs = isDeleted ? this.queue.runs.filter(({ info }) => info.studyId === studyId) : []
    await Promise.all(runs.map((run) => run.stop('cancelled')))
    return this.project.setStudyDeleted(studyId, isDeleted)
  }

  /** The study's data file may be missing, and the form then asks for it. */
  importStudy(name: string, bytes: Uint8Array): ProjectStudy {
    const draft = parseStudyFile(name, bytes)
    parseStudy(draft)
    return this.project.saveStudy(draft)
  }

  startRun(studyId: string): ActiveRun {
    const { study, data, checksum } = this.resolve(this.project.study(studyId).draft)
    return this.queue.add(RunFolder.create(this.project.folder, newRunInfo(studyId, study), checksum), data)
  }

  /** Runs a study from outside. It joins the open project, if there is one, with copies of its files. */
  runDraft(draft: StudyDraft, files: StudyFiles = {}): ActiveRun {
    if (this.current)
      return this.startRun(adopt(this.project, withCopiedFiles(this.project, draft, files)).id)
    const data = tablesOf(files)
    return this.queue.add(new UnsavedRun(newRunInfo('', resolveStudy(draft, data))), data)
  }

  /**
   * This release's run of a study from outside, for other machines to compute. Unless it is finished it is
   * paused, so that the app does not take it up unasked.
   */
  setAside(draft: StudyDraft, files: StudyFiles): RunInfo {
    const copy = withCopiedFiles(this.project, draft, files)
    const { study, checksum } = this.resolve(copy)
    const same = this.view()
      .runs.filter((info) => info.appVersion === version && hasSameSettings(info.study, study))
      .map(({ id }) => this.storedRun(id))
      .filter(({ dataSha256 }) => dataSha256 === checksum)
    const run =
      same.find(({ info }) => info.state === 'finished') ??
      same.at(0) ??
      RunFolder.create(
        this.project.folder,
        { ...newRunInfo(adopt(this.project, copy).id, study), state: 'paused' },
        checksum,
      )
    run.reopenIfDamaged()
    if (run.info.state !== 'finished') run.mark({ state: 'paused', error: undefined })
    return run.info
  }

  runShare(runId: string, share: Share): ActiveRun {
    return this.queue.add(new ShareStore(this.storedRun(runId), share), this.dataOfRun(runId))
  }

  /** Reads the whole of a finished run's scores. */
  isDamaged(runId: string): boolean {
    return this.storedRun(runId).isDamaged()
  }

  resumeRun(runId: string): ActiveRun {
    const active = this.queue.find(runId)
    if (active) return active
    const run = this.storedRun(runId)
    if (run.info.state === 'finished' && !this.stored.damaged.has(runId) && !run.isDamaged())
      throw new InputError(`Run ${runId} is already finished. Start a new run instead.`)
    const data = this.dataOfRun(runId)
    run.reopenIfDamaged()
    this.stored.damaged.delete(runId)
    return this.queue.add(run, data)
  }

  /** A finished run is never rewritten, so its scores become the start of a new one. */
  extendRun(runId: string, realisations: number): ActiveRun {
    const { study, studyId, state } = this.runInfo(runId)
    if (state !== 'finished')
      throw new InputError('Only a finished run can be given more masks. Resume it first.')
    if (study.sweep.some(({ parameter }) => parameter === 'realisations'))
      throw new InputError('This run sweeps the number of masks. Change the sweep, and start a new run.')
    if (!(realisations > study.realisations))
      throw new InputError(`The run has ${study.realisations} masks already. Give a larger number.`)
    const data = this.dataOfRun(runId)
    const info = { ...newRunInfo(studyId, parseStudy({ ...study, realisations })), extends: runId }
    const rows = this.scores(runId).rows()
    const run = RunFolder.create(this.project.folder, info, this.storedRun(runId).dataSha256)
    run.append([rows])
    return this.queue.add(run, data)
  }

  async stopRun(runId: string, reason: StopReason): Promise<RunInfo> {
    const active = this.queue.find(runId)
    if (active) return (await active.stop(reason)).info
    const run = this.storedRun(runId)
    run.mark({ state: reason })
    return this.stored.shown(run.info)
  }

  runInfo(runId: string): RunInfo {
    return this.queue.find(runId)?.info ?? this.stored.shown(this.storedRun(runId).info)
  }

  dataOfRun(runId: string): StudyData {
    const run = this.storedRun(runId)
    const files = this.project.data.of(run.info.study)
    if (checksumOf(files) === run.dataSha256) return tablesOf(files)
    throw new InputError(
      `The data file has changed since run ${runId} began. Restore it, or start a new run.`,
    )
  }

  /** Of the masks finished so far. */
  scores(runId: string): ScoreTable {
    return this.queue.find(runId)?.table ?? this.stored.read(this.storedRun(runId))
  }

  results(runId: string): RunResults {
    return cachedResultsOf(this.scores(runId))
  }

  /** Saves what has been computed, and ends the workers. */
  async close(): Promise<void> {
    await this.queue.interruptAll()
    this.pool.close()
    this.side.close()
  }

  private emit(event: AppEvent): void {
    for (const listener of this.listeners) listener(event)
  }

  private storedRun(runId: string): RunFolder {
    return RunFolder.open(this.project.folder, runId)
  }
}
