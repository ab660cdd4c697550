import { z } from 'zod'
import { countedWithin, mentionFile, refuse, sectionsOf, type Split, trainedSection, width } from '../base'
import { columnsSetting } from '../data/file-settings'
import { type DataTable, numericColumns } from '../data/table'
import { quoted } from '../data/wording'
import {
  changesOver,
  chooseInputs,
  namesInTask,
  describeColumns,
  describeReading,
  differencesSetting,
  fileSettings,
  findFileProblems,
  fitSplit,
  FITTED_SPLIT,
  isConstant,
  keepsRecordingsApart,
  readColumns,
  requireFile,
  rescaleColumns,
  resetSetting,
  valuesOf,
} from './file-columns'
import { errorScoring, errorSetting } from './scoring'
import { forecastOf, horizonSetting, type Series } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('series'),
  file: fileSettings.file,
  import: fileSettings.import,
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all that hold numbers.'),
  targets: columnsSetting('Targets', 'Columns to predict. By default the inputs.'),
  horizon: horizonSetting(1),
  differences: differencesSetting,
  recordings: fileSettings.recordings,
  reset: resetSetting,
  rescale: fileSettings.rescale,
  error: errorSetting,
})

function seriesFrom(task: z.output<typeof schema>, split: Split, table?: DataTable): Series {
  const { horizon, differences } = task
  const { joins, parts, ...given } = readColumns(task, split, requireFile(table))
  if (differences && horizon === 0)
    refuse(
      'task.differences',
      'Nothing changes over a horizon of 0. Raise task.horizon, or take no differences.',
    )
  const columns = differences
    ? {
        inputs: given.inputs.map((values) => changesOver(values, 1, joins)),
        targets: given.targets.map((values) => changesOver(values, horizon, joins)),
      }
    : given
  const tested = split.folds ? trainedSection(split) : sectionsOf(split)[1]
  const constant = columns.targets.findIndex((values) =>
    isConstant(countedWithin(values.subarray(horizon), tested, joins.omitted)),
  )
  if (constant >= 0)
    refuse(
      'task.targets',
      `${differences ? 'The change of ' : ''}${quoted(String(task.targets?.[constant]))} is constant over the test section, so it has no NRMSE. Choose a target that varies.`,
    )
  const [targets, inputs] = (['targets', 'inputs'] as const).map((key) =>
    rescaleColumns(task, key, columns[key], split),
  )
  const series = forecastOf({ inputs: valuesOf(inputs), targets: valuesOf(targets) }, horizon, split)
  const ranges = targets.map(({ range }) => range)
  // To persist is to forecast a change of 0.
  const noChange = (values: Float64Array, t: number) => values.map(() => -ranges[t][0] / width(ranges[t]))
  return {
    ...series,
    ...joins,
    present: differences ? series.targets.map(noChange) : series.present,
    origin: { parts, columns: given.targets, ranges, horizon, isChange: differences },
  }
}

export const fileSeries = defineTask({
  schema,
  label: 'Series from a file',
  help: 'Predict columns of your own data file.',
  defaults: FITTED_SPLIT,
  forecastsFile: true,
  scoring: ({ targets = [], error, differences }) => errorScoring(targets.map(String), error, differences),
  describe: ({ file, inputs = [], targets = [], ...settings }, { count, isUsed }) => [
    `The ${describeColumns('input', inputs)} of ${mentionFile(file)}, and the ${describeColumns('target', targets)}, ${count('task.horizon', 'sample')} ahead.`,
    ...describeReading(settings, isUsed('split.folds')),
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
  findProblems: findFileProblems,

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
