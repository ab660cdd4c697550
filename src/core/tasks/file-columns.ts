// What the tasks share that take their series from a file.
import { z } from 'zod'
import {
  choiceSetting,
  described,
  extentOf,
  median,
  oneOf,
  type Problem,
  type Range,
  refuse,
  sectionsOf,
  type Split,
  sum,
  within,
} from '../base'
import { fileSetting, namesOf, requireTable } from '../data/file-settings'
import { describeGaps, importSettingsSchema } from '../data/import-settings'
import { splitRecordings } from '../data/split-recordings'
import { columnIndex, type DataTable, usedColumns, withCompanions } from '../data/table'
import { printable, quoted } from '../data/wording'
import { fittedSplit, requireRows } from './fitted-split'
import { joinRecordings, lengthsOf, omitAroundJoins } from './joins'
import { rescaled } from './series'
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

export const FITTED_SPLIT = { 'split.buffer': undefined, 'split.train': undefined, 'split.test': undefined }

export interface FileColumns extends z.output<z.ZodObject<typeof fileSettings>> {
  inputs?: (string | number)[]
  targets?: (string | number)[]
  horizon: number
}

export const requireFile = (table?: DataTable) => requireTable(table, 'task.file')

export function isConstant(values: Float64Array): boolean {
  const [min, max] = extentOf(values)
  return min === max
}

/** The columns of each recording. Inputs and targets lose the same rows to gaps, which keeps them in step. */
function readRecordings(
  { inputs = [], targets = [], import: settings, recordings }: FileColumns,
  first: DataTable,
): Float64Array[][] {
  const tables = withCompanions(first)
  // Later tables may lack the header.
  const places = [...inputs, ...targets].map((column) => columnIndex(first, column, 'task.file') + 1)
  const parts = recordings === 'separate' ? tables.flatMap(splitRecordings) : tables
  if (recordings === 'separate' && parts.length === 1)
    refuse(
      'task.recordings',
      `No join was found in ${printable(first.fileName)}. Put a blank line between the recordings, or number them in a column named "recording".`,
    )
  return parts.map((table) => usedColumns(table, places, settings?.gaps, 'task.file'))
}

/** All rows of the inputs and the targets, as the file has them. */
export function readColumns(task: FileColumns, split: Split, table: DataTable) {
  const recordings = readRecordings(task, table)
  const columns = joinRecordings(recordings)
  requireRows(table, columns[0].length, split, task.horizon)
  return {
    inputs: columns.slice(0, task.inputs?.length),
    targets: columns.slice(task.inputs?.length),
    omitted:
      task.recordings === 'separate'
        ? omitAroundJoins(lengthsOf(recordings), task.horizon, split)
        : undefined,
  }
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
    const reference = task.rescale === 'all' ? values : within(values, sectionsOf(split)[0])
    if (isConstant(reference))
      refuse(
        `task.${key}`,
        `${quoted(String(task[key]?.[index]))} is constant over the rows that set its scale. Choose another column, or change task.rescale.`,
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
): Split {
  const lengths = lengthsOf(readRecordings(task, table))
  const usable = sum(lengths) - task.horizon
  return fittedSplit(corners, isGiven, usable, 0, task.recordings === 'separate' ? median(lengths) : usable)
}

const JOINING = {
  separate:
    'The file held separate recordings, which drove the reservoir one after the other. Samples whose target lay in the next recording, and one washout after each join, were left out of training and scoring, though the section lengths count them.',
  joined: 'Any recordings in the file were joined into one series.',
}

const RESCALING = {
  train: 'Each column was rescaled so that its training section spans $[0, 1]$.',
  all: 'Each column was rescaled to $[0, 1]$ over all its rows, those of the test section included.',
  none: 'The columns were not rescaled.',
}

type FileSettings = Pick<FileColumns, 'recordings' | 'import' | 'rescale'>

export const describeReading = ({ recordings, import: settings, rescale }: FileSettings) => [
  ...(recordings ? [JOINING[recordings]] : []),
  ...describeGaps(settings),
  RESCALING[rescale],
]

export const keepsRecordingsApart = ({ recordings }: FileSettings) => recordings === 'separate'

export function findScaleProblems({ task, search }: TaskUse<FileSettings>): Problem[] {
  const message = 'A scale from all rows would let the test section affect the pick. Choose "train".'
  return search.pick !== 'nothing' && task.rescale === 'all' ? [{ path: 'task.rescale', message }] : []
}
