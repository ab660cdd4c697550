import type { DataTable } from '../data/table'
import type { Scoring } from './scoring'
import type { Series, Split } from './series'

/** Values by study path. `undefined` marks a setting that is fitted to the data. */
export type TaskDefaults = Record<string, unknown>

/** What a task sees of a study at one sweep point. */
export interface TaskUse<T> {
  task: T
  split: Split
  readout: { stateDelays: number[] }
}

export interface TaskKind<T> {
  label: string
  help: string
  defaults: TaskDefaults
  scoring: Scoring
  inputCount(task: T): number
  targetNames(task: T): string[]
  generate(task: T, split: Split, seed: number, table?: DataTable): Series
  /** Settings that the user left open, chosen to suit the data at every corner of the sweep. */
  fitToData?(corners: TaskUse<T>[], isGiven: (path: string) => boolean, table?: DataTable): TaskDefaults
  /** Throws an InputError when the data cannot serve. */
  checkData?(task: T, split: Split, table?: DataTable): void
}
