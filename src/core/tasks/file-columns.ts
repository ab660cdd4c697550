// What the tasks share that take their series from a file.
import { z } from 'zod'
import {
  applicable,
  choiceSetting,
  described,
  extentOf,
  formatList,
  median,
  mention,
  oneOf,
  type Problem,
  type Range,
  refuse,
  type Split,
  sum,
  switchSetting,
  trainedSection,
  within,
} from '../base'
import { fileSetting, namesOf, requireTable } from '../data/file-settings'
import { describeGaps, importSettingsSchema } from '../data/import-settings'
import { joinParts, lengthsOf, type Part, readParts } from '../data/split-recordings'
import type { DataTable } from '../data/table'
import { printable, quoted } from '../data/wording'
import { fittedSplit, requireRows } from './fitted-split'
import { keepApart } from './joins'
import { rescaled, type Series } from './series'
import type { TaskUse } from './task-kind'

const RECORDINGS = ['separate', 'joined'] as const

export const fileSettings = {
  file: fileSetting('Data file', 'A table or an array of numbers, with one sample per row.').required,
  import: importSettingsSchema.optional(),
  recordings: described(oneOf(RECORDINGS).optional(), {
    label: 'Recordings',
    help: 'If the file holds several: separate ones are not trained or scored across their joins.',
    type: 'choice',
    choices: [...RECORDINGS],
  }),
  rescale: choiceSetting(['train', 'all', 'none'], {
    label: 'Rescale',
    help: 'Which rows set the range that is mapped onto [0, 1].',
  }),
}

export const resetSetting = switchSetting({
  label: 'Reset',
  help: 'Whether a simulated device starts anew with each separate recording.',
})

export const differencesSetting = switchSetting({
  label: 'Differences',
  help: 'Removes a trend: the device gets the changes from row to row, and predicts a change.',
})

export const FITTED_SPLIT = { 'split.buffer': undefined, 'split.train': undefined, 'split.test': undefined }

export interface FileColumns extends Partial<z.output<z.ZodObject<typeof fileSettings>>> {
  inputs?: (string | number)[]
  targets?: (string | number)[]
  horizon: number
  reset?: boolean
  differences?: boolean
}

export const requireFile = (table?: DataTable) => requireTable(table, 'task.file')

export function isConstant(values: Float64Array): boolean {
  const [min, max] = extentOf(values)
  return min === max
}

/** The columns of each recording. Inputs and targets lose the same rows to gaps, which keeps them in step. */
function readRecordings(
  { inputs = [], targets = [], import: settings, recordings }: FileColumns,
  table: DataTable,
): Part[] {
  const isSeparate = recordings === 'separate'
  const parts = readParts(table, [...inputs, ...targets], {
    isSeparate,
    gaps: settings?.gaps,
    path: 'task.file',
  })
  if (isSeparate && parts.length === 1)
    refuse(
      'task.recordings',
      `No join was found in ${printable(table.fileName)}. Put a blank line between the recordings, or number them in a column named "recording".`,
    )
  return parts
}

/**
 * All rows of the inputs and the targets, as the file has them. `joins` is the part of a series that keeps its recordings
 * apart. `reorder` may put the rows, or the recordings, into another order.
 */
export function readColumns(
  task: FileColumns,
  split: Split,
  table: DataTable,
  reorder = (parts: Part[]): Pick<Part, 'columns'>[] => parts,
) {
  const parts = readRecordings(task, table)
  const ordered = reorder(parts)
  const columns = joinParts(ordered)
  requireRows(table, columns[0].length, split, task.horizon)
  const joins: Pick<Series, 'omitted' | 'recordings' | 'isReset'> = keepsRecordingsApart(task)
    ? { ...keepApart(lengthsOf(ordered), task.horizon, split), isReset: task.reset }
    : {}
  const count = task.inputs?.length
  return { inputs: columns.slice(0, count), targets: columns.slice(count), joins, parts }
}

/** Each row's change since `lag` rows before. It is 0 where that row is missing, or lies in another recording. */
export function changesOver(
  values: Float64Array,
  lag: number,
  { recordings = [] }: Pick<Series, 'recordings'>,
) {
  const changes = values.map((value, k) => (k < lag ? 0 : value - values[k - lag]))
  for (const { first } of recordings) changes.fill(0, first, first + lag)
  return changes
}

/** The columns as the reservoir gets them, each with the range that was mapped onto [0, 1]. */
export function rescaleColumns(
  task: FileColumns,
  key: 'inputs' | 'targets',
  columns: Float64Array[],
  split: Split,
) {
  return columns.map((values, index) => {
    if (task.rescale === 'none') return { values, range: [0, 1] as Range }
    const reference = task.rescale === 'all' ? values : within(values, trainedSection(split))
    if (isConstant(reference))
      refuse(
        `task.${key}`,
        `${task.differences ? 'The change of ' : ''}${quoted(String(task[key]?.[index]))} is constant over the rows that set its scale. Choose another column, or change task.rescale.`,
      )
    return { values: rescaled(values, reference), range: extentOf(reference) }
  })
}

export const valuesOf = (columns: { values: Float64Array }[]) => columns.map(({ values }) => values)

/** A name stays as the study spells it, since the names of its scores are made from it. */
export const namesInTask = (table: DataTable, columns: (string | number)[], path: string) =>
  namesOf(table, columns, path).map((name, c) => (typeof columns[c] === 'string' ? columns[c] : name))

export function chooseInputs(table: DataTable, columns: (string | number)[]): string[] {
  if (columns.length === 0)
    refuse('task.file', `${printable(table.fileName)} has no column of numbers. Check the import settings.`)
  return namesInTask(table, columns, 'task.inputs')
}

/** `task` has its columns settled, and the longest horizon of the sweep. */
export function fitSplit(
  task: FileColumns,
  corners: TaskUse<unknown>[],
  isGiven: (path: string) => boolean,
  table: DataTable,
  memory = 0,
): Split {
  const lengths = lengthsOf(readRecordings(task, table))
  const usable = sum(lengths) - task.horizon
  if (!keepsRecordingsApart(task)) return fittedSplit(corners, isGiven, usable, memory)
  const split = fittedSplit(corners, isGiven, usable, memory, median(lengths))
  return split.folds ? { ...split, folds: Math.min(split.folds, lengths.length) } : split
}

/** Such as "inputs were the columns “x” and “y”". */
export const describeColumns = (role: 'input' | 'target', columns: (string | number)[]) =>
  `${role}${columns.length > 1 ? 's were the columns' : ' was the column'} ${formatList(columns.map(mention))}`

const JOINING = {
  separate:
    'The data held separate recordings, which were put one after the other. Samples whose target lay in the next recording, and one buffer after each join, were left out of training and scoring, though the section lengths count them.',
  joined: 'Any recordings in the file were joined into one series.',
}

const RESCALING = {
  train: 'Each column was rescaled so that its training section spans $[0, 1]$.',
  all: 'Each column was rescaled to $[0, 1]$ over all its rows, those of the test section included.',
  none: 'The columns were not rescaled.',
}

const RESCALING_FOR_FOLDS =
  'Each input and target was rescaled so that the samples of all folds together span $[0, 1]$.'

type FileSettings = Pick<FileColumns, 'recordings' | 'import' | 'rescale' | 'reset' | 'differences'>

export const describeReading = (
  { recordings, import: settings, rescale, reset, differences }: FileSettings,
  hasFolds = false,
) =>
  applicable([
    recordings && JOINING[recordings],
    reset && 'The reservoir was reset to its initial state at the start of each recording.',
    ...describeGaps(settings),
    differences &&
      'To remove a trend, each input was replaced by its change since the sample before, and each target by its change over the horizon. The scores are those of these changes.',
    hasFolds && rescale === 'train' ? RESCALING_FOR_FOLDS : rescale && RESCALING[rescale],
  ])

export const keepsRecordingsApart = ({ recordings }: FileSettings) => recordings === 'separate'

export function findFileProblems({ task, search }: TaskUse<FileSettings>): Problem[] {
  return applicable([
    search.pick !== 'nothing' &&
      task.rescale === 'all' && {
        path: 'task.rescale',
        message: 'A scale from all rows would let the test section affect the pick. Choose "train".',
      },
    task.reset &&
      !keepsRecordingsApart(task) && {
        path: 'task.reset',
        message: 'A device is reset between separate recordings. Set task.recordings to "separate".',
      },
  ])
}
