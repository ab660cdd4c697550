import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { type RunInfo, runStates } from '../../core/api'
import { InputError } from '../../core/base'
import { ScoreTable } from '../../core/engine/score-table'
import type { Warning } from '../../core/results/checks/check'
import { parseStudy } from '../../core/study/parse'
import { listScoreColumns } from '../../core/study/score-columns'
import { ifPresent, rename, tidyAway } from '../disk'
import { isPartialFile, readJson, sha256, writeJson, writeWhole } from '../files'
import type { RunStatus, RunStore } from '../runs/run-store'
import { confine } from './confine'
import { withLock } from './lock'
import { decodeNpy, encodeNpy } from './npy'

const recordSchema = z.looseObject({
  studyId: z.string(),
  state: z.enum(runStates),
  appVersion: z.string(),
  createdAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().optional(),
  error: z.string().optional(),
  svdFallbacks: z.number(),
  seconds: z.number().optional(),
  extends: z.string().optional(),
  engine: z.object({ version: z.number(), runtime: z.string() }).optional(),
  note: z.string().optional(),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })).optional(),
  study: z.unknown(),
  columns: z.array(z.string()),
  dataSha256: z.string().optional(),
  scoresSha256: z.string().optional(),
})

type RunRecord = RunInfo & { columns: string[]; dataSha256?: string; scoresSha256?: string }

// prettier-ignore
const INFO_KEYS: (keyof RunInfo)[] = [
  'id', 'studyId', 'study', 'state', 'appVersion', 'createdAt', 'finishedAt', 'error', 'svdFallbacks', 'seconds',
  'extends', 'engine', 'note', 'warnings',
]

const SCORES = 'scores.npy'

const chunkName = (bytes: Buffer) => `${sha256(bytes).slice(0, 32)}.npy`

export class DamagedScores extends InputError {}

/**
 * One run on disk: `run.json`, and its scores in `chunks/` until they are all there, then in `scores.npy`.
 * Chunks need no lock. Scores are a pure function of the study, so two processes can only write the same rows.
 */
export class RunFolder implements RunStore {
  private constructor(
    private readonly project: string,
    private record: RunRecord,
  ) {}

  static create(project: string, info: RunInfo, dataSha256?: string): RunFolder {
    const run = new RunFolder(project, { ...info, columns: listScoreColumns(info.study).columns, dataSha256 })
    mkdirSync(run.path(''), { recursive: true })
    writeJson(run.path('run.json'), run.record)
    return run
  }

  static open(project: string, id: string): RunFolder {
    const file = confine(project, `runs/${id}/run.json`)
    if (!existsSync(file))
      throw new InputError(`The project has no run "${id}". Choose one in its runs folder.`)
    const { data, error } = recordSchema.safeParse(readJson(file))
    if (!data)
      throw new InputError(
        `${file} is damaged at ${error.issues[0].path.join('.') || 'its top level'}. Restore it from a backup, or run the study again.`,
      )
    // Only the process that works on a run knows that it is running. The one that wrote this may have died.
    const state = data.state === 'running' ? 'interrupted' : data.state
    return new RunFolder(project, { ...data, id, state, study: parseStudy(data.study) })
  }

  get info(): RunInfo {
    return Object.fromEntries(INFO_KEYS.map((key) => [key, this.record[key]])) as unknown as RunInfo
  }

  get dataSha256(): string | undefined {
    return this.record.dataSha256
  }

  /** Reads the whole of a finished run's scores. */
  isDamaged(): boolean {
    return this.isFinished && !this.readScores()
  }

  /** Makes a damaged run unfinished again. Its checksum stays, for the new scores to be held against. */
  reopenIfDamaged(): void {
    if (this.isDamaged())
      withLock(this.path(''), () => {
        this.refresh()
        if (this.isDamaged()) this.update({ state: 'paused' })
      })
  }

  load(): ScoreTable {
    const table = new ScoreTable(this.record.study)
    if (!isDeepStrictEqual(table.columns, this.record.columns))
      throw new InputError(
        `The columns in ${this.path('run.json')} are not those of its study. Restore it from a backup, or run the study again.`,
      )
    if (!this.isFinished) {
      for (const rows of this.readChunks()) this.fill(table, rows)
      // Another process may have finished the run, and taken the chunks away as they were being read.
      this.refresh()
    }
    const scores = this.readScores()
    if (scores) this.fill(table, scores)
    if (this.isFinished && (!scores || table.done < table.total))
      throw new DamagedScores(
        `${this.path(SCORES)} is missing or damaged. Restore it from a backup, or resume the run to compute it again.`,
      )
    return table
  }

  append(blocks: Float64Array[]): void {
    const bytes = encodeNpy(this.record.columns, blocks)
    try {
      mkdirSync(this.path('chunks'), { recursive: true })
      // No waiting for the disk: a chunk torn by a power cut fails its checksum and is computed again.
      writeWhole(this.path(`chunks/${chunkName(bytes)}`), bytes, { flush: false })
    } catch (error) {
      this.refresh()
      if (!this.isFinished) throw error
    }
  }

  mark(status: RunStatus): void {
    this.unlessFinished(() => this.update(status))
  }

  /** Records that this engine goes on with the run. With a `note`, the scores so far are set aside for that reason. */
  handOver(stamp: Pick<RunInfo, 'appVersion' | 'engine'>, note?: string): void {
    this.unlessFinished(() => {
      // Another process may have done so already, and its new scores must stay.
      const { appVersion, engine } = RunFolder.open(this.project, this.record.id).record
      if (isDeepStrictEqual({ appVersion, engine }, stamp)) return void Object.assign(this.record, stamp)
      if (note) ifPresent(() => rename(this.path('chunks'), this.path(`chunks.superseded-${Date.now()}`)))
      this.update({ ...stamp, note: note ?? this.record.note })
    })
  }

  /** For a run that a cluster's jobs have finished between them. */
  keepWarnings(warnings: Warning[]): void {
    withLock(this.path(''), () => {
      this.refresh()
      this.update({ warnings })
    })
  }

  finish(table: ScoreTable, seconds?: number, warnings?: Warning[]): void {
    this.unlessFinished(() => {
      const bytes = encodeNpy(this.record.columns, [table.rows()])
      const scoresSha256 = sha256(bytes)
      const { scoresSha256: recorded = scoresSha256, finishedAt } = this.record
      const isSame = recorded === scoresSha256
      if (!isSame && existsSync(this.path(SCORES)))
        rename(this.path(SCORES), this.path(`scores.damaged-${Date.now()}.npy`))
      // In this order, a crash between any two steps leaves every score on disk.
      writeWhole(this.path(SCORES), bytes)
      this.update({
        state: 'finished',
        finishedAt: (isSame && finishedAt) || new Date().toISOString(),
        error: isSame
          ? undefined
          : `Its scores were damaged. Those computed again differ from the originals (SHA-256 ${recorded}), so check any numbers taken from this run before.`,
        seconds,
        warnings,
        svdFallbacks: table.svdFallbacks,
        scoresSha256,
      })
    })
  }

  private get isFinished(): boolean {
    return this.record.state === 'finished'
  }

  private path(name: string): string {
    return confine(this.project, `runs/${this.record.id}/${name}`)
  }

  private update(changes: Partial<RunRecord>): void {
    const record = { ...this.record, ...changes }
    writeJson(this.path('run.json'), record)
    this.record = record
  }

  /** Takes over what another process has recorded, if either of the two holds the run to be finished. */
  private refresh(): void {
    const stored = RunFolder.open(this.project, this.record.id)
    if (stored.isFinished || this.isFinished) this.record = stored.record
  }

  /** Another process may finish the run at any moment, and finished results are never rewritten. */
  private unlessFinished(change: () => void): void {
    withLock(this.path(''), () => {
      this.refresh()
      if (!this.isFinished) change()
      for (const name of readdirSync(this.path('')).filter(isPartialFile)) tidyAway(this.path(name))
    })
    // If another process is still adding chunks, it removes them when it stops.
    if (this.isFinished) tidyAway(this.path('chunks'))
  }

  private fill(table: ScoreTable, rows: Float64Array): void {
    try {
      table.add(rows)
    } catch (error) {
      throw new InputError(
        `${this.path('')} holds the scores of another study. ${(error as Error).message} Restore it from a backup, or run the study again.`,
      )
    }
  }

  /** Nothing unless they have the recorded checksum. */
  private readScores(): Float64Array | undefined {
    const { scoresSha256, columns } = this.record
    const bytes = scoresSha256 && ifPresent(() => readFileSync(this.path(SCORES)))
    return bytes && sha256(bytes) === scoresSha256 ? decodeNpy(columns, bytes) : undefined
  }

  private *readChunks(): Generator<Float64Array> {
    const names = ifPresent(() => readdirSync(this.path('chunks'))) ?? []
    for (const name of names.filter((file) => file.endsWith('.npy'))) {
      const bytes = ifPresent(() => readFileSync(this.path(`chunks/${name}`)))
      const rows = bytes && name === chunkName(bytes) && decodeNpy(this.record.columns, bytes)
      if (rows) yield rows
    }
  }
}
