import { randomBytes } from 'node:crypto'
import { version } from '../../../package.json'
import type { RunInfo } from '../../core/api'
import type { WorkUnit } from '../../core/engine/plan'
import { ScoreTable } from '../../core/engine/score-table'
import type { Warning } from '../../core/results/checks/check'
import type { Study } from '../../core/study/schema'
import { THIS_ENGINE } from './engine-stamp'

/** What changes in a run's record as it goes. */
export type RunStatus = Pick<RunInfo, 'state'> & Partial<Pick<RunInfo, 'svdFallbacks' | 'seconds' | 'error'>>

/** Where a run's state and scores are kept. */
export interface RunStore {
  readonly info: RunInfo
  /** The scores kept so far. */
  load(): ScoreTable
  /** The work to do here, if it is not all that is missing. */
  plan?(table: ScoreTable): Iterator<WorkUnit, void>
  append(blocks: Float64Array[]): void
  /** Records a run that is starting, or has stopped short. */
  mark(status: RunStatus): void
  finish(table: ScoreTable, seconds: number, warnings?: Warning[]): void
}

/** The id starts with the time, so that folders list in order. Its random end lets synced copies merge. */
export function newRunInfo(studyId: string, study: Study): RunInfo {
  const createdAt = new Date().toISOString()
  const time = createdAt.slice(0, 19).replace(/[-:]/g, '').replace('T', '-')
  const id = `${time}-${randomBytes(3).toString('hex')}`
  return {
    id,
    studyId,
    state: 'interrupted',
    appVersion: version,
    engine: THIS_ENGINE,
    createdAt,
    svdFallbacks: 0,
    study,
  }
}

/** A run outside any project, which leaves nothing on disk. */
export class UnsavedRun implements RunStore {
  constructor(public info: RunInfo) {}

  load(): ScoreTable {
    return new ScoreTable(this.info.study)
  }

  append(): void {}

  mark(status: RunStatus): void {
    this.info = { ...this.info, ...status }
  }

  finish({ svdFallbacks }: ScoreTable, seconds: number, warnings?: Warning[]): void {
    this.info = { ...this.info, state: 'finished', svdFallbacks, seconds, warnings }
  }
}
