import { z } from 'zod'
import {
  choiceSetting,
  extentOf,
  formatList,
  mention,
  mentionFile,
  refuse,
  sectionsOf,
  type Split,
  within,
} from '../base'
import { columnsSetting, fileSetting, namesOf, requireTable } from '../data/file-settings'
import { describeGaps, importSettingsSchema } from '../data/import-settings'
import { type DataTable, numericColumns, usedColumns } from '../data/table'
import { printable, quoted } from '../data/wording'
import { fittedSplit, requireRows } from './fitted-split'
import { nrmseScoring } from './scoring'
import { forecastOf, horizonSetting, rescaled, type Series } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('series'),
  file: fileSetting('Data file', 'A text table, workbook or NumPy array with one sample per row.').required,
  import: importSettingsSchema.optional(),
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all that hold numbers.'),
  targets: columnsSetting('Targets', 'Columns to predict. By default the inputs.'),
  horizon: horizonSetting(1),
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

/** Inputs and targets lose the same rows to gaps, which keeps them in step. */
function chosenSeries({ inputs = [], targets = [], import: settings }: FileSeries, table: DataTable): Series {
  const columns = usedColumns(table, [...inputs, ...targets], settings?.gaps, 'task.file')
  return { inputs: columns.slice(0, inputs.length), targets: columns.slice(inputs.length) }
}

function seriesFrom(task: FileSeries, split: Split, table: DataTable): Series {
  const chosen = chosenSeries(task, table)
  requireRows(table, chosen.inputs[0].length, split, task.horizon)
  const [train, test] = sectionsOf(split)
  const variables = (key: 'inputs' | 'targets') =>
    chosen[key].map((values, index) => {
      const path = `task.${key}`
      const column = quoted(String(task[key]?.[index]))
      if (key === 'targets' && isConstant(within(values.subarray(task.horizon), test)))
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
  return forecastOf({ targets: variables('targets'), inputs: variables('inputs') }, task.horizon, split)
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
  describe: ({ file, inputs = [], targets = [], rescale, import: settings }, { count }) => [
    `The inputs were ${formatList(inputs.map(mention))} of ${mentionFile(file)}, and the targets were ${formatList(targets.map(mention))}, ${count('task.horizon', 'sample')} ahead.`,
    ...describeGaps(settings),
    RESCALING[rescale],
  ],
  inputCount: ({ inputs = [] }) => inputs.length,
  targetNames: ({ targets = [] }) => targets.map(String),
  columnsOf: ({ inputs = [], targets = [] }) => ({
    inputs: inputs.map(String),
    targets: targets.map(String),
  }),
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

    const rows = chosenSeries({ ...task, inputs, targets }, table).inputs[0].length
    const usable = rows - Math.max(...corners.map((at) => at.task.horizon))
    return { 'task.inputs': inputs, 'task.targets': targets, split: fittedSplit(corners, isGiven, usable) }
  },
})
