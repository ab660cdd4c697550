import { z } from 'zod'
import { formatList, mention, mentionFile, refuse, sectionsOf, type Split } from '../base'
import { columnsSetting } from '../data/file-settings'
import { type DataTable, numericColumns } from '../data/table'
import { quoted } from '../data/wording'
import {
  chooseInputs,
  namesInTask,
  describeReading,
  fileSettings,
  findScaleProblems,
  fitSplit,
  FITTED_SPLIT,
  isConstant,
  keepsRecordingsApart,
  readColumns,
  requireFile,
  rescaleColumns,
  valuesOf,
} from './file-columns'
import { nrmseScoring } from './scoring'
import { countedWithin, forecastOf, horizonSetting, type Series } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('series'),
  file: fileSettings.file,
  import: fileSettings.import,
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all that hold numbers.'),
  targets: columnsSetting('Targets', 'Columns to predict. By default the inputs.'),
  horizon: horizonSetting(1),
  recordings: fileSettings.recordings,
  rescale: fileSettings.rescale,
})

function seriesFrom(task: z.output<typeof schema>, split: Split, table?: DataTable): Series {
  const { omitted, ...columns } = readColumns(task, split, requireFile(table))
  const constant = columns.targets.findIndex((values) =>
    isConstant(countedWithin(values.subarray(task.horizon), sectionsOf(split)[1], omitted)),
  )
  if (constant >= 0)
    refuse(
      'task.targets',
      `${quoted(String(task.targets?.[constant]))} is constant over the test section, so it has no NRMSE. Choose a target that varies.`,
    )
  const [targets, inputs] = (['targets', 'inputs'] as const).map((key) =>
    valuesOf(rescaleColumns(task, key, columns[key], split)),
  )
  return { ...forecastOf({ inputs, targets }, task.horizon, split), omitted }
}

export const fileSeries = defineTask({
  schema,
  label: 'Series from a file',
  help: 'Predict columns of your own data file.',
  defaults: FITTED_SPLIT,
  scoring: ({ targets = [] }) => nrmseScoring(targets.map(String)),
  describe: ({ file, inputs = [], targets = [], ...settings }, { count }) => [
    `The inputs were ${formatList(inputs.map(mention))} of ${mentionFile(file)}, and the targets were ${formatList(targets.map(mention))}, ${count('task.horizon', 'sample')} ahead.`,
    ...describeReading(settings),
  ],
  inputCount: ({ inputs = [] }) => inputs.length,
  targetNames: ({ targets = [] }) => targets.map(String),
  columnsOf: ({ inputs = [], targets = [] }) => ({
    inputs: inputs.map(String),
    targets: targets.map(String),
  }),
  omitsSamples: keepsRecordingsApart,
  generate: (task, split, _seed, table) => seriesFrom(task, split, table),
  validateData: (task, split, table) => void seriesFrom(task, split, table),
  findProblems: findScaleProblems,

  fitToData(corners, isGiven, data) {
    const table = requireFile(data)
    const [{ task }] = corners
    const inputs = chooseInputs(table, task.inputs ?? numericColumns(table))
    const targets = namesInTask(table, task.targets ?? inputs, 'task.targets')
    const horizon = Math.max(...corners.map((at) => at.task.horizon))
    const split = fitSplit({ ...task, inputs, targets, horizon }, corners, isGiven, table)
    return { 'task.inputs': inputs, 'task.targets': targets, split }
  },
})
