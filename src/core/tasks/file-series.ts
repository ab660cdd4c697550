import { z } from 'zod'
import { columnIndex, columnValues, type DataTable } from '../data/table'
import { InputError } from '../input-error'
import { limits } from '../study/limits'
import { choiceSetting, described, expecting } from '../study/setting'
import { nrmseScoring } from './scoring'
import { extentOf, forecastOf, horizonSetting, lengthOf, rescaled, sectionsOfSplit, within } from './series'
import type { Series, Split } from './series'
import type { TaskKind } from './task-kind'

function columnsSetting(label: string, help: string) {
  const column = z.union([z.string(), z.number()], expecting("a column's name, or its number from 1"))
  const list = z.array(column, expecting(`a list of 1 to ${limits.columns} columns, such as ["x"]`))
  return described(list.min(1).max(limits.columns).optional(), { label, help, type: 'columns' })
}

export const fileSeriesSchema = z.strictObject({
  kind: z.literal('series'),
  file: described(z.string(expecting('the name of a CSV file')).min(1), {
    label: 'Data file',
    help: 'A CSV file with one sample per row.',
    type: 'file',
  }),
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all of them.'),
  targets: columnsSetting('Targets', 'Columns to predict. By default the inputs.'),
  horizon: horizonSetting(1),
  rescale: choiceSetting(['train', 'all', 'none'], {
    label: 'Rescale',
    help: 'Which rows set the range that is mapped onto [0, 1].',
  }),
})

type FileSeries = z.output<typeof fileSeriesSchema>

function refuse(path: string, message: string): never {
  throw new InputError([{ path, message }])
}

function required(table?: DataTable): DataTable {
  return table ?? refuse('task.file', 'The data file has not been read. Choose a CSV file.')
}

function namesOf(table: DataTable, columns: (string | number)[], path: string): string[] {
  const names = columns.map((column) => table.columns[columnIndex(table, column, path)])
  if (new Set(names).size < names.length) refuse(path, 'A column is listed twice. Remove the repeat.')
  return names
}

function isConstant(values: Float64Array): boolean {
  const [min, max] = extentOf(values)
  return min === max
}

function seriesFrom(task: FileSeries, split: Split, table: DataTable): Series {
  const needed = lengthOf(split) + task.horizon
  if (table.rows < needed)
    refuse(
      'split',
      `The series is too short: ${table.fileName} has ${table.rows} rows, and 2 × buffer + train + test + horizon needs ${needed}. Shorten the sections, or use a longer file.`,
    )
  const [train, test] = sectionsOfSplit(split)
  const variables = (key: 'inputs' | 'targets') =>
    (task[key] ?? []).map((column) => {
      const path = `task.${key}`
      const values = columnValues(table, column, path)
      if (key === 'targets' && isConstant(within(values.subarray(task.horizon), test)))
        refuse(
          path,
          `"${column}" is constant over the test section, so it has no NRMSE. Choose a target that varies.`,
        )
      if (task.rescale === 'none') return values
      const reference = task.rescale === 'all' ? values : within(values, train)
      if (isConstant(reference))
        refuse(
          path,
          `"${column}" is constant over the rows that set its scale. Choose another column, or change task.rescale.`,
        )
      return rescaled(values, reference)
    })
  return forecastOf({ targets: variables('targets'), inputs: variables('inputs') }, task.horizon, split)
}

/** Fewer rows than this in a fitted section would give a score that means nothing. */
const SHORTEST_FITTED_SECTION = 10

export const fileSeries: TaskKind<FileSeries> = {
  label: 'Series from a file',
  help: 'Predict columns of your own CSV file.',
  defaults: { 'split.buffer': undefined, 'split.train': undefined, 'split.test': undefined },
  scoring: nrmseScoring,
  inputCount: ({ inputs = [] }) => inputs.length,
  targetNames: ({ targets = [] }) => targets.map(String),
  generate: (task, split, _seed, table) => seriesFrom(task, split, required(table)),
  checkData: (task, split, table) => void seriesFrom(task, split, required(table)),

  fitToData(corners, isGiven, data) {
    const table = required(data)
    const [{ task }] = corners
    const inputs = namesOf(table, task.inputs ?? table.columns, 'task.inputs')
    const targets = namesOf(table, task.targets ?? inputs, 'task.targets')

    const usable = table.rows - Math.max(...corners.map((at) => at.task.horizon))
    const delay = Math.max(0, ...corners.flatMap((at) => at.readout.stateDelays))
    const given = (key: keyof Split) => {
      const lengths = corners.map((at) => at.split[key])
      return isGiven(`split.${key}`) || new Set(lengths).size > 1 ? Math.max(...lengths) : undefined
    }
    const fitted = (rows: number) => Math.min(limits.sectionLength, Math.max(SHORTEST_FITTED_SECTION, rows))
    const buffer = given('buffer') ?? Math.max(delay, Math.min(100, Math.floor(usable / 20)))
    const rest = usable - 2 * buffer
    const train = given('train') ?? fitted(rest - (given('test') ?? Math.floor(rest / 3)))
    const test = given('test') ?? fitted(rest - train)
    return { 'task.inputs': inputs, 'task.targets': targets, split: { buffer, train, test } }
  },
}
