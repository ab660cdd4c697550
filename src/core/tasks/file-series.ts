import { z } from 'zod'
import { importSettingsSchema } from '../data/import-settings'
import { columnIndex, numericColumns, usedColumns, type DataTable } from '../data/table'
import { printable, quoted } from '../data/wording'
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
  file: described(z.string(expecting('the name of a data file')).min(1), {
    label: 'Data file',
    help: 'A text table, workbook or NumPy array with one sample per row.',
    type: 'file',
  }),
  import: importSettingsSchema.optional(),
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all that hold numbers.'),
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
  return table ?? refuse('task.file', 'The data file has not been read. Choose one.')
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

/** Inputs and targets lose the same rows to gaps, which keeps them in step. */
function chosenSeries({ inputs = [], targets = [], import: settings }: FileSeries, table: DataTable): Series {
  const columns = usedColumns(table, [...inputs, ...targets], settings?.gaps, 'task.file')
  return { inputs: columns.slice(0, inputs.length), targets: columns.slice(inputs.length) }
}

function seriesFrom(task: FileSeries, split: Split, table: DataTable): Series {
  const chosen = chosenSeries(task, table)
  const rows = chosen.inputs[0].length
  const needed = lengthOf(split) + task.horizon
  if (rows < needed)
    refuse(
      'split',
      `The series is too short: ${printable(table.fileName)} has ${rows} rows${rows < table.rows ? ' that the chosen columns can use' : ''}, and 2 × buffer + train + test + horizon needs ${needed}. Shorten the sections, or use a longer file.`,
    )
  const [train, test] = sectionsOfSplit(split)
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

/** Fewer rows than this in a fitted section would give a score that means nothing. */
const SHORTEST_FITTED_SECTION = 10

export const fileSeries: TaskKind<FileSeries> = {
  label: 'Series from a file',
  help: 'Predict columns of your own data file.',
  defaults: { 'split.buffer': undefined, 'split.train': undefined, 'split.test': undefined },
  scoring: nrmseScoring,
  inputCount: ({ inputs = [] }) => inputs.length,
  targetNames: ({ targets = [] }) => targets.map(String),
  generate: (task, split, _seed, table) => seriesFrom(task, split, required(table)),
  checkData: (task, split, table) => void seriesFrom(task, split, required(table)),

  fitToData(corners, isGiven, data) {
    const table = required(data)
    const [{ task }] = corners
    const inputs = namesOf(table, task.inputs ?? numericColumns(table), 'task.inputs')
    if (inputs.length === 0)
      refuse('task.file', `${printable(table.fileName)} has no column of numbers. Check the import settings.`)
    const targets = namesOf(table, task.targets ?? inputs, 'task.targets')

    const rows = chosenSeries({ ...task, inputs, targets }, table).inputs[0].length
    const usable = rows - Math.max(...corners.map((at) => at.task.horizon))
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
