import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import writeFileAtomic from 'write-file-atomic'
import { z } from 'zod'
import { runStates, type RunInfo } from '../../core/api'
import { InputError } from '../../core/input-error'
import { layoutOf } from '../../core/results/layout'
import { ScoreTable } from '../../core/results/score-table'
import { parseStudy } from '../../core/study/resolve'
import { readJson, sha256, writeJson, writeWhole } from '../files'
import type { RunStatus, RunStore } from '../runs/run-store'
import { confine } from './confine'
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
  study: z.unknown(),
  columns: z.array(z.string()),
  dataSha256: z.string().optional(),
  scoresSha256: z.string().optional(),
})

type RunRecord = RunInfo & { columns: string[]; dataSha256?: string; scoresSha256?: string }

const chunkName = (bytes: Buffer) => `${sha256(bytes).slice(0, 32)}.npy`

/**
 * One run on disk: `run.json`, and its scores in `chunks/` until they are all there, then in `scores.npy`.
 * It needs no lock. Scores are a pure function of the study, so two processes can only write the same rows.
 */
export class RunFolder implements RunStore {
  private constructor(
    private readonly project: string,
    private record: RunRecord,
  ) {}

  static create(project: string, info: RunInfo, dataSha256?: string): RunFolder {
    const run = new RunFolder(project, { ...info, columns: layoutOf(info.study).columns, dataSha256 })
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
        `${file} is damaged at ${error.issues[0].path.join('.')}. Restore it from a backup, or run the study again.`,
      )
    // Only the process that works on a run knows that it is running. The one that wrote this may have died.
    const state = data.state === 'running' ? 'interrupted' : data.state
    return new RunFolder(project, { ...data, id, state, study: parseStudy(data.study) })
  }

  get info(): RunInfo {
    const { id, studyId, study, state, appVersion, createdAt, finishedAt, error, svdFallbacks, seconds } =
      this.record
    return {
      id,
      studyId,
      study,
      state,
      appVersion,
      createdAt,
      finishedAt,
      error,
      svdFallbacks,
      seconds,
      extends: this.record.extends,
    }
  }

  get dataSha256(): string | undefined {
    return this.record.dataSha256
  }

  load(): ScoreTable {
    const table = new ScoreTable(this.record.study)
    const blocks = this.record.state === 'finished' ? [this.readScores()] : this.readChunks()
    for (const rows of blocks) table.add(rows)
    return table
  }

  append(blocks: Float64Array[]): void {
    const bytes = encodeNpy(this.record.columns, blocks)
    mkdirSync(this.path('chunks'), { recursive: true })
    // No waiting for the disk: a chunk torn by a power cut fails its checksum and is computed again.
    writeFileAtomic.sync(this.path(`chunks/${chunkName(bytes)}`), bytes, { fsync: false })
  }

  mark(status: RunStatus): void {
    if (!this.adoptIfFinished()) this.update(status)
  }

  finish(table: ScoreTable, seconds: number): void {
    if (!this.adoptIfFinished()) {
      const bytes = encodeNpy(this.record.columns, [table.rows()])
      // In this order, a crash between any two steps leaves every score on disk.
      writeWhole(this.path('scores.npy'), bytes)
      this.update({
        state: 'finished',
        finishedAt: new Date().toISOString(),
        error: undefined,
        seconds,
        svdFallbacks: table.svdFallbacks,
        scoresSha256: sha256(bytes),
      })
    }
    rmSync(this.path('chunks'), { recursive: true, force: true, maxRetries: 3 })
  }

  private path(name: string): string {
    return confine(this.project, `runs/${this.record.id}/${name}`)
  }

  private update(changes: Partial<RunRecord>): void {
    const record = { ...this.record, ...changes }
    writeJson(this.path('run.json'), record)
    this.record = record
  }

  /** Another process may have finished the run meanwhile, and finished results are never rewritten. */
  private adoptIfFinished(): boolean {
    const { record } = RunFolder.open(this.project, this.record.id)
    if (record.state === 'finished') this.record = record
    return record.state === 'finished'
  }

  private readScores(): Float64Array {
    const file = this.path('scores.npy')
    const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0)
    const rows = sha256(bytes) === this.record.scoresSha256 && decodeNpy(this.record.columns, bytes)
    if (rows) return rows
    throw new InputError(`${file} is missing or damaged. Restore it from a backup, or run the study again.`)
  }

  private *readChunks(): Generator<Float64Array> {
    if (!existsSync(this.path('chunks'))) return
    for (const name of readdirSync(this.path('chunks')).filter((file) => file.endsWith('.npy'))) {
      const bytes = readFileSync(this.path(`chunks/${name}`))
      const rows = name === chunkName(bytes) && decodeNpy(this.record.columns, bytes)
      if (rows) yield rows
    }
  }
}
