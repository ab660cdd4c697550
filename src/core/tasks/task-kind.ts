import type { z } from 'zod'
import type { Kind, KindSchema, Problem, SettingWords, Split } from '../base'
import type { DataTable } from '../data/table'
import type { Block, Judge } from './judging'
import type { Scoring } from './scoring'
import type { Series } from './series'
import type { Confusion, FreeRun, Spectra, Training } from './training'

/** The part of a study, at one sweep point, that a task's rules depend on. */
export interface TaskUse<T> {
  task: T
  split: Split
  input: { delays: number[] }
  readout: { stateDelays: number[]; noise: number }
  baselines: string[]
  search: { pick: string; validation: number }
}

/** One value of `task.kind`. */
export interface TaskKind<S extends KindSchema, T = z.output<S>> extends Kind<S> {
  scoring(task: T): Scoring
  inputCount(task: T): number
  /** The size that no input passes, if that is not 1. */
  largestInput?: number
  /** Any further targets of the series serve only the scoring, and are neither drawn nor exported. */
  targetNames(task: T): string[]
  /** Inputs and targets for the whole split, buffers included. `table` is the task's file, if it names one. */
  generate(task: T, split: Split, seed: number, table?: DataTable): Series
  /** The columns of its file behind the inputs and the targets, in their order. */
  columnsOf?(task: T): { inputs: string[]; targets: string[] }
  /** How many samples back the inputs lie on which a target depends. */
  memoryOf?(task: T): number
  /** Whether it forecasts a file, and so has that file's units and times. */
  forecastsFile?: boolean
  /** Whether its series can have `omitted` samples. */
  omitsSamples?(task: T): boolean
  /** Whether each target is a function of the present input on [−1, 1], and so best drawn against that. */
  isMemoryless?: boolean
  /** Whether it starts the device from both ends of its loop. */
  needsLoop?: boolean
  /** Whether it chooses the inputs as it goes, which a recording does not allow. */
  needsFeedback?: boolean
  /** Whether its input is periodic, so that the test section may repeat the training section. */
  isPeriodic?: boolean
  /** Whether its scores need no readout. */
  isUntrained?: boolean
  /** Computes the metrics, where they follow from the readout's outputs, but not from its errors. */
  judge?(task: T, blocks: Block[]): Judge
  /** Whether each block that it judges has to be one whole recording. */
  decidesByRecording?(task: T): boolean
  /** Computes the metrics, where they do not follow from the readout's outputs. Such a task has no folds. */
  score?(task: T, training: Training): number[]
  /** The valid time of a forecast that lasts its whole length. */
  ceiling?(task: T): number
  /** These three show how one mask came by its score. They are drawn and exported. */
  freeRun?(task: T, training: Training): FreeRun
  confusion?(task: T, blocks: Block[]): Confusion
  spectra?(task: T, training: Training): Spectra
  /** Its sentences in a methods section. Without them, that lists its settings. */
  describe?(task: T, words: SettingWords): string[]
  /** What it takes from its file, where that may have been guessed. It is said with every result. */
  describeChoices?(task: T): string
  /** The rules between the task and the other settings. */
  findProblems?(use: TaskUse<T>): Problem[]
  /** Values, by study path, for the settings that the user left open. They suit every corner of the sweep. */
  fitToData?(
    corners: TaskUse<T>[],
    isGiven: (path: string) => boolean,
    table?: DataTable,
  ): Record<string, unknown>
  /** Reasons, in sentences, why the scores on an input from a file may mislead. */
  findInputDoubts?(task: T, input: Float64Array): string[]
  /** Throws an InputError when the data cannot serve. */
  validateData?(task: T, split: Split, table: DataTable | undefined, seed: number): void
}

/** Types the methods of a kind from its schema. */
export const defineTask = <S extends KindSchema>(kind: TaskKind<S>) => kind
