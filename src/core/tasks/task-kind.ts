import type { DataTable } from '../data/table'
import type { Drivable } from '../engine/reservoirs/reservoir'
import type { Problem } from '../input-error'
import type { FreeRun } from '../results/mask-detail'
import type { Scoring } from './scoring'
import type { Section, Series, Split } from './series'

/** Values by study path. `undefined` marks a setting that is fitted to the data. */
export type TaskDefaults = Record<string, unknown>

/** What a task sees of a study at one sweep point. */
export interface TaskUse<T> {
  task: T
  split: Split
  input: { delays: number[] }
  readout: { stateDelays: number[]; noise: number }
  baselines: string[]
  search: { pick: string; validation: number }
}

/** One reservoir with one mask, for a task that drives it itself. */
export interface Trial {
  reservoir: Drivable
  series: Series
  test: Section
  /** Mask steps of one node for one sample. */
  steps: number
  inputDelays: number[]
  stateDelays: number[]
  /** The readout, trained on first use: one vector per target, with the bias last. */
  weights(): number[][]
}

export interface TaskKind<T> {
  label: string
  help: string
  defaults: TaskDefaults
  scoring(task: T): Scoring
  inputCount(task: T): number
  targetNames(task: T): string[]
  generate(task: T, split: Split, seed: number, table?: DataTable): Series
  /** Gives the metrics, where they do not follow from the readout's errors on the test section. */
  score?(task: T, trial: Trial): number[]
  freeRun?(task: T, trial: Trial): FreeRun
  /** The rules between the task and the other settings. */
  check?(use: TaskUse<T>): Problem[]
  /** Settings that the user left open, chosen to suit the data at every corner of the sweep. */
  fitToData?(corners: TaskUse<T>[], isGiven: (path: string) => boolean, table?: DataTable): TaskDefaults
  /** Throws an InputError when the data cannot serve. */
  checkData?(task: T, split: Split, table?: DataTable): void
}
