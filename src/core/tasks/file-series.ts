import { z } from 'zod'
import {
  choiceSetting,
  described,
  extentOf,
  formatList,
  median,
  mention,
  mentionFile,
  oneOf,
  refuse,
  sectionsOf,
  type Split,
  sum,
  within,
} from '../base'
import { columnsSetting, fileSetting, namesOf, requireTable } from '../data/file-settings'
import { describeGaps, importSettingsSchema } from '../data/import-settings'
import { splitRecordings } from '../data/recordings'
import { columnIndex, type DataTable, numericColumns, usedColumns } from '../data/table'
import { printable, quoted } from '../data/wording'
import { fittedSplit, requireRows } from './fitted-split'
import { joinRecordings, lengthsOf, omitAroundJoins } from './joins'
import { nrmseScoring } from './scoring'
import { countedWithin, forecastOf, horizonSetting, rescaled, type Series } from './series'
import { defineTask } from './task-kind'

const RECORDINGS = ['separate', 'joined'] as const

const schema = z.strictObject({
  kind: z.literal('series'),
  file: fileSetting('Data file', 'A table or an array of numbers, with one sample per row.').required,
  import: importSettingsSchema.optional(),
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all that hold numbers.'),
  targets: columnsSetting('Targets', 'Columns to predict. By default the inputs.'),
  horizon: horizonSetting(1),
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
})

type FileSeries = z.output<typeof schema>

const required = (table?: DataTable) => requireTable(table, 'task.file')

function isConstant(values: Float64Array): boolean {
  const [min, max] = extentOf(values)
  return min === max
}

/** The columns of each recording. Inputs and targets lose the same rows to gaps, which keeps them in step. */
function readRecordings(
  { inputs = [], targets = [], import: settings, recordings }: FileSeries,
  first: DataTable,
): Float64Array[][] {
  const tables = [first, ...(first.companions ?? [])]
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

function seriesFrom(task: FileSeries, split: Split, table: DataTable): Series {
  const recordings = readRecordings(task, table)
  const columns = joinRecordings(recordings)
  const chosen = {
    inputs: columns.slice(0, task.inputs?.length),
    targets: columns.slice(task.inputs?.length),
  }
  requireRows(table, columns[0].length, split, task.horizon)
  const omitted =
    task.recordings === 'separate' ? omitAroundJoins(lengthsOf(recordings), task.horizon, split) : undefined
  const [train, test] = sectionsOf(split)
  const variables = (key: 'inputs' | 'targets') =>
    chosen[key].map((values, index) => {
      const path = `task.${key}`
      const column = quoted(String(task[key]?.[index]))
      if (key === 'targets' && isConstant(countedWithin(values.subarray(task.horizon), test, omitted)))
        refuse(
          path,
          `${column} is constant over the test section, so it has no NRMSE. Choose a target that varies.`,
        )
      if (task.rescale === 'none') return values
      const reference = task.rescale === 'all' ? values : within(values, train)
      if (isConstant(reference))
        refuse(
          path,
          `${column} is constant over the rows that set its scale. Choose another column, or change task.rescale.`,
        )
      return rescaled(values, reference)
    })
  return {
    ...forecastOf({ targets: variables('targets'), inputs: variables('inputs') }, task.horizon, split),
    omitted,
  }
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

export const fileSeries = defineTask({
  schema,
  label: 'Series from a file',
  help: 'Predict columns of your own data file.',
  defaults: { 'split.buffer': undefined, 'split.train': undefined, 'split.test': undefined },
  scoring: ({ targets = [] }) => nrmseScoring(targets.map(String)),
  describe: ({ file, inputs = [], targets = [], rescale, recordings, import: settings }, { count }) => [
    `The inputs were ${formatList(inputs.map(mention))} of ${mentionFile(file)}, and the targets were ${formatList(targets.map(mention))}, ${count('task.horizon', 'sample')} ahead.`,
    ...(recordings ? [JOINING[recordings]] : []),
    ...describeGaps(settings),
    RESCALING[rescale],
  ],
  inputCount: ({ inputs = [] }) => inputs.length,
  targetNames: ({ targets = [] }) => targets.map(String),
  columnsOf: ({ inputs = [], targets = [] }) => ({
    inputs: inputs.map(String),
    targets: targets.map(String),
  }),
  omitsSamples: ({ recordings }) => recordings === 'separate',
  generate: (task, split, _seed, table) => seriesFrom(task, split, required(table)),
  validateData: (task, split, table) => void seriesFrom(task, split, required(table)),

  findProblems({ task, search }) {
    const message = 'A scale from all rows would let the test section affect the pick. Choose "train".'
    return search.pick !== 'nothing' && task.rescale === 'all' ? [{ path: 'task.rescale', message }] : []
  },

  fitToData(corners, isGiven, data) {
    const table = required(data)
    const [{ task }] = corners
    const inputs = namesOf(table, task.inputs ?? numericColumns(table), 'task.inputs')
    if (inputs.length === 0)
      refuse('task.file', `${printable(table.fileName)} has no column of numbers. Check the import settings.`)
    const targets = namesOf(table, task.targets ?? inputs, 'task.targets')

    const lengths = lengthsOf(readRecordings({ ...task, inputs, targets }, table))
    const usable = sum(lengths) - Math.max(...corners.map((at) => at.task.horizon))
    const split = fittedSplit(
      corners,
      isGiven,
      usable,
      0,
      task.recordings === 'separate' ? median(lengths) : usable,
    )
    return { 'task.inputs': inputs, 'task.targets': targets, split }
  },
})
