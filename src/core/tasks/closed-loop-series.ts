import { z } from 'zod'
import { mentionFile, refuse, sectionsOf, type Split, within } from '../base'
import { columnsSetting } from '../data/file-settings'
import { numbersRecordings } from '../data/split-recordings'
import type { DataTable } from '../data/table'
import { signalColumns } from '../data/time-columns'
import {
  changesOver,
  chooseInputs,
  describeColumns,
  describeReading,
  differencesSetting,
  type FileColumns,
  fileSettings,
  findFileProblems,
  fitSplit,
  FITTED_SPLIT,
  isConstant,
  keepsRecordingsApart,
  readColumns,
  requireFile,
  rescaleColumns,
  valuesOf,
} from './file-columns'
import {
  describeFreeRunning,
  findLengthProblems,
  freeRunning,
  freeRunSettings,
  SHORTEST_FORECAST,
} from './free-running'
import { forecastOf, type Series } from './series'
import { defineTask } from './task-kind'

const USUAL_LENGTH = 200

const schema = z.strictObject({
  kind: z.literal('closed-loop-series'),
  ...fileSettings,
  inputs: columnsSetting('Inputs', 'Columns that are forecast together. By default all signals.'),
  differences: differencesSetting,
  ...freeRunSettings(USUAL_LENGTH),
})

type ClosedLoopSeries = z.output<typeof schema>

const asColumns = (task: ClosedLoopSeries): FileColumns => ({ ...task, targets: [], horizon: 1 })
const variablesOf = ({ inputs = [] }: ClosedLoopSeries) => inputs.map(String)

function seriesFrom(task: ClosedLoopSeries, split: Split, table?: DataTable): Series {
  const { inputs, joins, parts } = readColumns(asColumns(task), split, requireFile(table))
  const given = task.differences ? inputs.map((values) => changesOver(values, 1, joins)) : inputs
  const scaled = rescaleColumns(asColumns(task), 'inputs', given, split)
  const whole = valuesOf(scaled)
  const series = forecastOf({ inputs: whole, targets: whole }, 1, split)
  if (series.targets.every((values) => isConstant(within(values, sectionsOf(split)[1]))))
    refuse(
      'task.inputs',
      'The series is constant over the test section, so no forecast can be judged. Choose columns that vary.',
    )
  const ranges = scaled.map(({ range }) => range)
  const origin = { parts, columns: inputs, ranges, horizon: 1, isChange: task.differences }
  return { ...series, ...joins, whole, origin }
}

export const closedLoopSeries = defineTask({
  schema,
  label: 'Series from a file, closed loop',
  help: 'A free-running forecast of your own data: scored on its test section, and continued past its end.',
  defaults: { ...FITTED_SPLIT, 'task.length': undefined, 'input.delays': [1, 2, 3] },
  ...freeRunning(variablesOf),
  forecastsFile: true,
  describe: (task, words) => [
    `The ${describeColumns('input', variablesOf(task))} of ${mentionFile(task.file)}.`,
    ...describeReading(task),
    ...describeFreeRunning(words, 'samples'),
  ],
  columnsOf: (task) => ({ inputs: variablesOf(task), targets: [] }),
  omitsSamples: keepsRecordingsApart,
  generate: (task, split, _seed, table) => seriesFrom(task, split, table),
  validateData: (task, split, table) => void seriesFrom(task, split, table),
  findProblems: (use) => [...findLengthProblems(use), ...findFileProblems(use)],

  fitToData(corners, isGiven, data) {
    const table = requireFile(data)
    const [{ task }] = corners
    const inputs = chooseInputs(
      table,
      task.inputs ?? signalColumns(table).filter((name) => !numbersRecordings(name)),
    )
    const split = fitSplit(asColumns({ ...task, inputs }), corners, isGiven, table)
    const length = Math.max(SHORTEST_FORECAST, Math.min(USUAL_LENGTH, Math.floor(split.test / 2)))
    return { 'task.inputs': inputs, split, ...(!isGiven('task.length') && { 'task.length': length }) }
  },
})
