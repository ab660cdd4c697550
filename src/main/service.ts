import { isDeepStrictEqual } from 'node:util'
import { version } from '../../package.json'
import type { AppEvent, ProjectStudy, ProjectView, RunInfo, StudyCheck } from '../core/api'
import { dataSections, type StudyData } from '../core/data/file-settings'
import { InputError } from '../core/input-error'
import type { ScoreTable } from '../core/results/score-table'
import type { RunResults } from '../core/results/summary'
import { withValue } from '../core/study/paths'
import { parseStudy, resolveStudy } from '../core/study/resolve'
import { hasSameSettings, type Study, type StudyDraft } from '../core/study/schema'
import { explain } from './failure'
import { checksumOf, tablesOf, type StudyFiles } from './project/data-file'
import type { Project } from './project/project'
import { DamagedScores, RunFolder } from './project/run-folder'
import { parseStudyFile } from './project/study-file'
import type { ActiveRun, StopReason } from './runs/active-run'
import { ResultCache } from './runs/result-cache'
import { RunQueue } from './runs/run-queue'
import { newRunInfo, UnsavedRun } from './runs/run-store'
import { ShareStore, type Share } from './runs/share'
import { WorkerPool } from './workers/pool'
import type { StartWorker } from './workers/protocol'
import { SideWorker } from './workers/side-worker'

/** What the application does, whichever host asks: the desktop app, the command line or the server. */
export class AppService {
  readonly pool: WorkerPool
  readonly side: SideWorker
  readonly queue: RunQueue
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly cache = new ResultCache()
  /** Runs whose scores failed their checksum when they were read. Only resuming changes them on disk. */
  private readonly damaged = new Set<string>()
  private current?: Project

  constructor(
    startWorker: StartWorker,
    workers: number | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.pool = new WorkerPool(startWorker, workers)
    this.side = new SideWorker(startWorker)
    this.queue = new RunQueue(this.pool, (event) => this.emit(event))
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
      this.damaged.clear()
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
      .map(({ info }) => this.queue.find(info.id)?.info ?? this.shown(info))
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
    if (this.current) return this.startRun(this.adopt(this.withCopiedFiles(draft, files)).id)
    const data = tablesOf(files)
    return this.queue.add(new UnsavedRun(newRunInfo('', resolveStudy(draft, data))), data)
  }

  /**
   * This release's run of a study from outside, for other machines to compute. Unless it is finished it is
   * paused, so that the app does not take it up unasked.
   */
  setAside(draft: StudyDraft, files: StudyFiles): RunInfo {
    const copy = this.withCopiedFiles(draft, files)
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
        { ...newRunInfo(this.adopt(copy).id, study), state: 'paused' },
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
    if (run.info.state === 'finished' && !this.damaged.has(runId) && !run.isDamaged())
      throw new InputError(`Run ${runId} is already finished. Start a new run instead.`)
    const data = this.dataOfRun(runId)
    run.reopenIfDamaged()
    this.damaged.delete(runId)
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
    return this.shown(run.info)
  }

  runInfo(runId: string): RunInfo {
    return this.queue.find(runId)?.info ?? this.shown(this.storedRun(runId).info)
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
    return this.queue.find(runId)?.table ?? this.storedScores(this.storedRun(runId))
  }

  results(runId: string): RunResults {
    return this.cache.resultsOf(this.scores(runId))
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

  /** A damaged run shows as paused, which offers to resume it but starts nothing. */
  private shown(info: RunInfo): RunInfo {
    return info.state === 'finished' && this.damaged.has(info.id) ? { ...info, state: 'paused' } : info
  }

  private withCopiedFiles(draft: StudyDraft, files: StudyFiles): StudyDraft {
    return dataSections.reduce((at, section) => {
      const file = files[section]
      return file
        ? withValue(at, `${section}.file`, this.project.data.add(file.table.fileName, file.bytes))
        : at
    }, draft)
  }

  private adopt(draft: StudyDraft): ProjectStudy {
    const saved = this.project
      .studies()
      .find((other) => !other.isDeleted && isDeepStrictEqual(other.draft, draft))
    return saved ?? this.project.saveStudy(draft)
  }

  /** Reading shows whether a run is damaged, or has been completed elsewhere. */
  private storedScores(run: RunFolder): ScoreTable {
    const { id } = run.info
    const before = this.shown(run.info).state
    try {
      const table = this.cache.scoresOf(run)
      this.damaged.delete(id)
      if (run.info.state === 'paused' && table.done === table.total) this.gather(run, table)
      return table
    } catch (error) {
      if (error instanceof DamagedScores) this.damaged.add(id)
      throw error
    } finally {
      const info = this.shown(run.info)
      if (info.state !== before) this.emit({ type: 'run', run: info })
    }
  }

  /** The scores can be read even where they cannot be gathered, as in a read-only folder. */
  private gather(run: RunFolder, table: ScoreTable): void {
    try {
      run.finish(table)
    } catch (error) {
      this.warn(`Run ${run.info.id} is complete, but stays in chunks: ${explain(error).message}`)
    }
  }

  private storedRun(runId: string): RunFolder {
    return RunFolder.open(this.project.folder, runId)
  }
}
