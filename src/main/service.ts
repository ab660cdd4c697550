import { version } from '../../package.json'
import {
  type AppEvent,
  type ProjectStudy,
  type ProjectView,
  type Request,
  type RunInfo,
  type StudyCheck,
  withPresentName,
} from '../core/api'
import { InputError } from '../core/base'
import { dataFilesOf, hasTables, type StudyData, tablesOf } from '../core/data/file-settings'
import { deviceKindOf } from '../core/devices/registry'
import type { ScoreTable } from '../core/engine/score-table'
import type { SavedFigure } from '../core/figures/document'
import type { StudyTies } from '../core/laboratory/records'
import type { RunResults } from '../core/results/summary'
import { parseStudy } from '../core/study/parse'
import { resolveStudy } from '../core/study/resolve'
import type { Study, StudyDraft } from '../core/study/schema'
import { explain } from './failure'
import { adopt, withCopiedFiles, withFilesOf } from './project/adoption'
import { confine } from './project/confine'
import { checksumOf, type OutsideFile, type StudyFiles } from './project/data-file'
import { DataReader } from './project/data-reader'
import { Imports } from './project/imports'
import type { Project } from './project/project'
import { RunFolder } from './project/run-folder'
import { parseStudyFile } from './project/study-file'
import { keepUnseenFigure, keepUnseenStudy } from './project/unseen-edits'
import type { ActiveRun, RunChecker, StopReason } from './runs/active-run'
import { findEngineDifference, isOfThisEngine, THIS_ENGINE } from './runs/engine-stamp'
import { RunQueue } from './runs/run-queue'
import { newRunInfo, UnsavedRun } from './runs/run-store'
import { gatherResultsCached, StoredScores } from './runs/stored-scores'
import { JobRunner } from './workers/job-runner'
import { WorkerPool } from './workers/pool'
import type { StartWorker } from './workers/protocol'

/** What the application does, whichever host asks: the desktop app, the command line or the server. */
export class AppService {
  readonly pool: WorkerPool
  readonly jobs: JobRunner
  readonly data: DataReader
  readonly imports: Imports
  readonly queue: RunQueue
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly stored: StoredScores
  /** The latest save of each study, which may still be waiting for a worker to read its data. */
  private readonly saves = new Map<string | undefined, Promise<unknown>>()
  private current?: Project

  constructor(
    startWorker: StartWorker,
    workers: number | undefined,
    private readonly warn: (message: string) => void,
    /** By default a worker checks a run that has finished. A command has nothing else to do, and is quicker by itself. */
    check: RunChecker = (scores, data = {}) =>
      this.jobs.run('checkRun', { study: scores.study, data, rows: scores.rows() }),
  ) {
    this.pool = new WorkerPool(startWorker, workers)
    this.jobs = new JobRunner(startWorker)
    this.data = new DataReader(this.jobs, (event) => this.emit(event))
    this.imports = new Imports(this.jobs)
    this.queue = new RunQueue(this.pool, (event) => this.emit(event), check)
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
      await this.finishSaves()
      await this.queue.interruptAll()
      this.stored.clear()
      this.discardImports()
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
    return {
      name,
      folder,
      isDraft,
      devices: this.project.devices(),
      drives: this.project.drives(),
      studies,
      figures: this.project.figures(),
      runs: runs.filter(({ studyId }) => !deleted.has(studyId)).map((run) => withPresentName(run, studies)),
    }
  }

  /** A study with no files needs neither reading nor fitting, so it does not wait for a worker. */
  async resolve(
    draft: StudyDraft,
    signal?: AbortSignal,
  ): Promise<{ study: Study; data: StudyData; checksum?: string }> {
    const files = this.current ? await this.data.readFilesOf(this.current, draft, signal) : []
    const data = tablesOf(files)
    const study = hasTables(data)
      ? await this.jobs.run('resolveStudy', { draft, data }, signal)
      : resolveStudy(draft)
    return { study, data, checksum: checksumOf(files) }
  }

  async checkStudy(draft: StudyDraft, signal?: AbortSignal): Promise<StudyCheck> {
    try {
      return { problems: [], study: (await this.resolve(draft, signal)).study }
    } catch (thrown) {
      const error = explain(thrown)
      if (error instanceof InputError) return { problems: error.problems }
      throw error
    }
  }

  saveStudy(
    draft: StudyDraft,
    studyId?: string,
    ties?: StudyTies,
    seen?: StudyDraft[],
  ): Promise<ProjectStudy> {
    return this.saveInTurn(draft, studyId, async (project) => {
      await this.resolve(draft)
      if (studyId && seen) this.emit(keepUnseenStudy(project, studyId, [draft, ...seen]))
      return this.announced(project.saveStudy(draft, studyId, ties))
    })
  }

  /** Tells the window that the project's devices or drives may have changed. */
  announceDevices(): void {
    if (this.current)
      this.emit({ type: 'devices', devices: this.current.devices(), drives: this.current.drives() })
  }

  /** `withRuns` also lists the runs, which takes reading each. */
  announceEdit(pageId: string | undefined, withRuns: boolean): void {
    if (!this.current) return
    const changes = withRuns
      ? this.view()
      : { studies: this.current.studies(), figures: this.current.figures() }
    this.emit({ type: 'edited', pageId, changes })
  }

  keepDraft(draft: StudyDraft, studyId: string, seen?: StudyDraft[]): Promise<ProjectStudy> {
    return this.saveInTurn(draft, studyId, async (project) => {
      if (seen) this.emit(keepUnseenStudy(project, studyId, [draft, ...seen]))
      return project.keepUnfinishedDraft(studyId, draft)
    })
  }

  saveFigure({ figure, figureId, seen }: Request<'saveFigure'>): SavedFigure {
    if (figureId && seen) this.emit(keepUnseenFigure(this.project, figureId, [figure, ...seen]))
    return this.project.saveFigure(figure, figureId)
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
    return this.announced(this.project.saveStudy(draft))
  }

  async startRun(studyId: string): Promise<ActiveRun> {
    const { study, data, checksum } = await this.inProject((project) =>
      this.resolve(project.study(studyId).draft),
    )
    return this.queue.add(RunFolder.create(this.project.folder, newRunInfo(studyId, study), checksum), data)
  }

  /** Runs a study from outside, which is already resolved with its files. It joins the open project, if there is one. */
  runDraft(
    draft: StudyDraft,
    resolved: Study,
    files: StudyFiles<OutsideFile> = [],
    ties?: StudyTies,
  ): ActiveRun {
    const [project, data] = [this.current, tablesOf(files)]
    if (!project) return this.queue.add(new UnsavedRun(newRunInfo('', resolved)), data)
    const copy = withCopiedFiles(project, draft, files)
    const study = withFilesOf(resolved, copy)
    const info = newRunInfo(adopt(project, copy, ties).id, study)
    return this.queue.add(RunFolder.create(project.folder, info, checksumOf(files)), data)
  }

  /** Reads the whole of a finished run's scores. */
  isDamaged(runId: string): boolean {
    return this.storedRun(runId).isDamaged()
  }

  async resumeRun(runId: string): Promise<ActiveRun> {
    // Reading comes first, since the run may be resumed or finished by another call meanwhile.
    const data = this.queue.find(runId)?.data ?? (await this.readRunData(runId))
    const active = this.queue.find(runId)
    if (active) return active
    const run = this.storedRun(runId)
    if (run.info.state === 'finished' && !this.stored.damaged.has(runId) && !run.isDamaged())
      throw new InputError(`Run ${runId} is already finished. Start a new run instead.`)
    run.reopenIfDamaged()
    await this.inProject(() => this.takeOver(run, data))
    this.stored.damaged.delete(runId)
    return this.queue.find(runId) ?? this.queue.add(run, data)
  }

  /** A finished run is never rewritten, so its scores become the start of a new one. */
  async extendRun(runId: string, realisations: number): Promise<ActiveRun> {
    const { study, studyId, state } = this.runInfo(runId)
    if (state !== 'finished')
      throw new InputError('Only a finished run can be given more masks. Resume it first.')
    if (study.sweep.some(({ parameter }) => parameter === 'realisations'))
      throw new InputError('This run sweeps the number of masks. Change the sweep, and start a new run.')
    if (deviceKindOf(study.device).recording)
      throw new InputError('A recording answers one mask, so no more can be added.')
    if (!(realisations > study.realisations))
      throw new InputError(`The run has ${study.realisations} masks already. Give a larger number.`)
    const data = await this.readRunData(runId)
    const scores = this.scores(runId)
    const difference = await this.inProject(() =>
      findEngineDifference(this.jobs, this.runInfo(runId), scores, data),
    )
    const origin = difference
      ? { note: `The masks of run ${runId} are computed again, since ${difference}.` }
      : { extends: runId }
    const info = { ...newRunInfo(studyId, parseStudy({ ...study, realisations })), ...origin }
    const run = RunFolder.create(this.project.folder, info, this.storedRun(runId).dataSha256)
    if (!difference) run.append([scores.rows()])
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
    const info = this.queue.find(runId)?.info ?? this.stored.shown(this.storedRun(runId).info)
    return withPresentName(info, this.current?.studies() ?? [])
  }

  async readRunData(runId: string, signal?: AbortSignal): Promise<StudyData> {
    const run = this.storedRun(runId)
    const files = await this.inProject((project) => this.data.readFilesOf(project, run.info.study, signal))
    if (checksumOf(files) === run.dataSha256) return tablesOf(files)
    const paths = dataFilesOf(run.info.study).map(({ file }) => confine(this.project.folder, file))
    const checksums = run.dataSha256?.split(' ') ?? []
    if (await this.jobs.run('hasChecksums', { paths, checksums }, signal)) return tablesOf(files)
    throw new InputError(
      `The data file has changed since run ${runId} began. Restore it, or start a new run.`,
    )
  }

  /** Of the masks finished so far. */
  scores(runId: string): ScoreTable {
    return this.queue.find(runId)?.table ?? this.stored.read(this.storedRun(runId))
  }

  results(runId: string): RunResults {
    const results = gatherResultsCached(this.scores(runId))
    return { ...results, study: { ...results.study, name: this.runInfo(runId).study.name } }
  }

  async finishSaves(): Promise<void> {
    await Promise.allSettled(this.saves.values())
  }

  /** Cancels all reading, fitting and drawing, apart from what an edit needs in order to be saved. */
  async stopJobs(): Promise<void> {
    await this.finishSaves()
    this.jobs.stop()
  }

  /** Saves what has been computed, and ends the workers. */
  async close(): Promise<void> {
    await this.stopJobs()
    await this.queue.interruptAll()
    this.pool.close()
    this.discardImports()
  }

  private discardImports(): void {
    try {
      if (this.current) this.imports.discard(this.current)
    } catch (error) {
      this.warn(`Files that were only previewed stay in the project: ${explain(error).message}`)
    }
  }

  /** The saves of one study keep their order, so that a slow one never overwrites a later one. */
  private saveInTurn(
    draft: StudyDraft,
    studyId: string | undefined,
    save: (project: Project) => Promise<ProjectStudy>,
  ) {
    const { project } = this
    this.imports.keepFilesOf(draft)
    const saved = Promise.allSettled([this.saves.get(studyId)]).then(() => save(project))
    this.saves.set(studyId, saved)
    return saved
  }

  /** Makes an unfinished run this engine's. Scores that it would not give itself are set aside, and computed again. */
  async takeOver(run: RunFolder, data: StudyData): Promise<void> {
    if (isOfThisEngine(run.info)) return
    const scores = run.load()
    // With nothing left to compute, the scores stay those of their own engine.
    if (scores.done === scores.total) return
    const difference = await findEngineDifference(this.jobs, run.info, scores, data)
    const note = difference && `Its earlier scores are set aside and computed again, since ${difference}.`
    run.handOver({ appVersion: version, engine: THIS_ENGINE }, note)
    if (note) this.warn(`Run ${run.info.id}: ${note}`)
  }

  /** Saving a measured study may have added a device, or measurements to one. */
  private announced(study: ProjectStudy): ProjectStudy {
    if (study.deviceId) this.announceDevices()
    return study
  }

  private emit(event?: AppEvent): void {
    if (event) for (const listener of this.listeners) listener(event)
  }

  /** Refuses what `work` gives if the window has gone on to another project meanwhile. */
  private async inProject<T>(work: (project: Project) => Promise<T>): Promise<T> {
    const { project } = this
    const result = await work(project)
    if (this.current?.folder === project.folder) return result
    throw new InputError('The project was closed or moved while its data was being read. Try again.')
  }

  storedRun(runId: string): RunFolder {
    return RunFolder.open(this.project.folder, runId)
  }
}
