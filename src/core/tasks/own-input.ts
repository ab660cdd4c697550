// The input of a task whose targets follow from it: drawn from the seed, or read from a file if hardware was given another.
import type { z } from 'zod'
import { type KindSchema, lengthOf, mention, mentionFile, refuse, type Split, within } from '../base'
import { randomSeries } from '../base/random'
import { columnSetting, fileSetting, namesOf } from '../data/file-settings'
import { isNamedAsInput } from '../data/quantities'
import { joinParts } from '../data/split-recordings'
import type { DataTable } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { namesInWords } from '../data/wording'
import {
  describeReading,
  type FileColumns,
  fileSettings,
  fitSplit,
  isConstant,
  keepsRecordingsApart,
  readColumns,
} from './file-columns'
import { rescaled, type Series } from './series'
import type { TaskKind } from './task-kind'

export const inputFileSettings = {
  file: fileSetting('Input file', 'Only for hardware that was given an input of your own.').optional,
  import: fileSettings.import,
  input: columnSetting('Input column', "That input. Its range is mapped onto the task's own."),
  recordings: fileSettings.recordings,
}

export type OwnInput = z.output<z.ZodObject<typeof inputFileSettings>>

/** The column that the study names, or else the only one that can be meant. */
export function chooseInput({ input }: OwnInput, table: DataTable, path = 'task.input'): string {
  if (input !== undefined) return namesOf(table, [input], path)[0]
  const signals = signalColumns(table)
  const [found] = [signals, signals.filter(isNamedAsInput)].find(({ length }) => length === 1) ?? []
  return (
    found ??
    refuse(
      path,
      `This is missing. Choose the column that the hardware was given, such as ${namesInWords(signals)}.`,
    )
  )
}

const asColumns = (task: OwnInput, table: DataTable): FileColumns => ({
  ...task,
  inputs: [chooseInput(task, table)],
  horizon: 0,
})

/** A series with one input on [−1, 1], and no targets yet. */
export function loadInput(
  task: OwnInput,
  split: Split,
  seed: number,
  table?: DataTable,
): Omit<Series, 'targets'> {
  if (!table) return { inputs: [randomSeries(seed, lengthOf(split))] }
  const { inputs, joins } = readColumns(asColumns(task, table), split, table)
  const used = inputs[0].subarray(0, lengthOf(split))
  if (isConstant(used))
    refuse('task.input', 'This column is constant. Choose the one that the hardware was given.')
  return { inputs: [rescaled(used, used).map((share) => 2 * share - 1)], ...joins, isRescaled: true }
}

/** The input of each recording, or of the whole series if it is one. */
export const inputOfEach = ({ inputs: [u], recordings }: Omit<Series, 'targets'>) =>
  recordings?.map((recording) => within(u, recording)) ?? [u]

/** Each recording's targets follow from its own input alone. */
export function withTargets(
  input: Omit<Series, 'targets'>,
  targetsOf: (u: Float64Array) => Float64Array[],
): Series {
  return { ...input, targets: joinParts(inputOfEach(input).map((u) => ({ columns: targetsOf(u) }))) }
}

type InputRules<T> = Required<
  Pick<
    TaskKind<KindSchema, T>,
    'findProblems' | 'fitToData' | 'inputCount' | 'memoryOf' | 'omitsSamples' | 'columnsOf'
  >
>

export function ownInputRules<T extends OwnInput>(memoryOf: (task: T) => number): InputRules<T> {
  return {
    memoryOf,
    inputCount: () => 1,
    omitsSamples: keepsRecordingsApart,
    columnsOf: ({ input }) => ({ inputs: input === undefined ? [] : [String(input)], targets: [] }),
    findProblems({ task }) {
      const needy = (['input', 'recordings'] as const).find((key) => task[key] !== undefined)
      const message = `${needy === 'input' ? 'An input column needs its' : 'Recordings need their'} file. Choose it, or remove task.${needy}.`
      return needy && !task.file ? [{ path: 'task.file', message }] : []
    },
    fitToData(corners, isGiven, table) {
      if (!table) return {}
      const [{ task }] = corners
      const memory = Math.max(...corners.map((at) => memoryOf(at.task)))
      const split = fitSplit(asColumns(task, table), corners, isGiven, table, memory)
      return { 'task.input': chooseInput(task, table), split }
    },
  }
}

/** For the tasks whose targets are past inputs. */
export function delayRules<T extends OwnInput & { maxDelay: number }>(): InputRules<T> {
  const rules = ownInputRules<T>(({ maxDelay }) => maxDelay)
  return {
    ...rules,
    findProblems(use) {
      const [{ maxDelay }, { buffer }] = [use.task, use.split]
      const message = `The delay ${maxDelay} is beyond the buffer of ${buffer}. Shorten it, or raise split.buffer to ${maxDelay}.`
      return [...rules.findProblems(use), ...(maxDelay > buffer ? [{ path: 'task.maxDelay', message }] : [])]
    },
  }
}

/** `range` is that of the task's input, and `drawn` says where it comes from without a file. */
export function describeInput(
  { file, input = 1, ...settings }: OwnInput,
  range = '[−1, 1]',
  drawn = `The input $u$ was drawn uniformly from $${range}$.`,
): string[] {
  if (!file) return [drawn]
  return [
    `The input $u$ was the column ${mention(input)} of ${mentionFile(file)}, with its range mapped onto $${range}$.`,
    ...describeReading(settings),
  ]
}
