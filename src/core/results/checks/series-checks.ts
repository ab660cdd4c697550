// Checks of the data that a task reads, or of how its targets follow from its inputs.
import { correlation, extentOf, formatCount, sectionsOf, valueAt, within } from '../../base'
import { findJoins } from '../../data/split-recordings'
import { columnIndex, type DataTable } from '../../data/table'
import { isTimeColumn } from '../../data/time-columns'
import { linesInWords, namesInWords, printable } from '../../data/wording'
import { inputTableOf } from '../../study/own-input'
import type { Study } from '../../study/schema'
import { listCorners } from '../../study/sweep'
import { taskKindOf } from '../../tasks/registry'
import type { Check } from './check'
import { findRepeat } from './repeats'

const timesAmong = (table: DataTable | undefined, names: string[]) =>
  [...new Set(names)].filter((name) => table && isTimeColumn(table, columnIndex(table, name, '')))

function columnsOf({ task }: Study) {
  return taskKindOf(task).columnsOf?.(task) ?? { inputs: [], targets: [] }
}

export const timeColumn: Check = ({ study, series }) => {
  const { inputs, targets } = columnsOf(study)
  const responses = (valueAt(study.device, 'responses') ?? []) as string[]
  const uses = [
    {
      times: timesAmong(series?.data.task, [...inputs, ...targets]),
      path: `task.inputs${targets.length > 0 ? ' and task.targets' : ''}`,
    },
    { times: timesAmong(series?.data.device, responses), path: 'device.responses' },
  ]
  return uses
    .filter(({ times }) => times.length > 0)
    .map(
      ({ times, path }) =>
        `${namesInWords(times)} ${times.length > 1 ? 'look' : 'looks'} like a time or a count, which says nothing of the device: it is easy to predict, and only grows. Name the columns that you want in ${path}.`,
    )
}

/** Correlations above this are a copy, but for the rounding of a file's digits. */
const COPY = 1 - 1e-9

export const targetIsInput: Check = ({ study, series }) => {
  // A sweep over the horizon may start at 0 on purpose, so each end of it has to have the fault.
  const ends = [...new Map(listCorners(study).map((at) => [JSON.stringify(at.task), at])).values()]
  if (!series || !('horizon' in study.task)) return []
  const names = taskKindOf(study.task).targetNames(study.task)
  const times = timesAmong(series.data.task, columnsOf(study).targets)
  const isCopied = (at: Study, t: number) => {
    const { inputs, targets } = series.load(at)
    const [, test] = sectionsOf(at.split)
    return inputs.some((input) => Math.abs(correlation(within(input, test), within(targets[t], test))) > COPY)
  }
  const copied = names.filter((name, t) => !times.includes(name) && ends.every((at) => isCopied(at, t)))
  if (copied.length === 0) return []
  return `The target ${namesInWords(copied)} is among the inputs, so the readout only has to copy it. Take it out of task.inputs, or raise task.horizon.`
}

export const unsuitedInput: Check = ({ study, series }) =>
  series?.data.task && taskKindOf(study.task).findInputDoubts?.(study.task, series.load(study).inputs[0])

export const joinedRecordings: Check = ({ study, series }) => {
  const table = series && !valueAt(study.task, 'recordings') ? inputTableOf(study, series.data) : undefined
  const lines = table ? findJoins(table).map((row) => table.lines[row]) : []
  if (!table || lines.length === 0) return []
  return `${printable(table.fileName)} seems to hold ${lines.length + 1} recordings, ${table.files ? 'one in each file' : `since it breaks before ${linesInWords(lines)}`}. They are joined into one series, which is trained and scored across the joins. Set task.recordings to "separate" to keep them apart, or to "joined" if they are one.`
}

/** So large a share of the test rows must lie outside the training range, by this share of that range. */
const OUTSIDE = { rows: 0.1, margin: 0.05 }

function adviseOnTrend({ task }: Study): string {
  const takesDifferences = 'differences' in taskKindOf(task).schema.shape && valueAt(task, 'horizon') !== 0
  return takesDifferences && !valueAt(task, 'differences')
    ? 'Set task.differences, which removes a trend.'
    : 'Let the training rows cover that range too, as split.folds does.'
}

export const testBeyondTraining: Check = ({ study, series }) => {
  const columns = columnsOf(study)
  const names = [...columns.inputs, ...columns.targets]
  if (!series || names.length === 0) return []
  const { inputs, targets } = series.load(study)
  const [train, test] = sectionsOf(study.split)
  const shares = [...inputs.slice(0, columns.inputs.length), ...targets.slice(0, columns.targets.length)].map(
    (values) => {
      const [low, high] = extentOf(within(values, train))
      const margin = OUTSIDE.margin * (high - low)
      return (
        within(values, test).filter((value) => value < low - margin || value > high + margin).length /
        test.count
      )
    },
  )
  const times = timesAmong(series.data.task, names)
  const isOutside = (name: string, c: number) => shares[c] >= OUTSIDE.rows && !times.includes(name)
  const outside = [...new Set(names.filter(isOutside))]
  if (outside.length === 0) return []
  const share = Math.max(...shares.filter((_, c) => isOutside(names[c], c)))
  return `${Math.round(100 * share)}% of the test rows of ${namesInWords(outside)} lie outside the range of the training rows, so the score is of extrapolation. ${adviseOnTrend(study)}`
}

export const testRepeatsTraining: Check = ({ study, series }) => {
  if (!series || !(series.data.task ?? taskKindOf(study.task).isPeriodic)) return []
  const own = series.load(study).inputs.slice(0, taskKindOf(study.task).inputCount(study.task))
  const period = findRepeat(own, sectionsOf(study.split))
  if (period === undefined) return []
  return `The test inputs repeat the training inputs of ${formatCount(period)} samples earlier, as they do when a generator loops. The readout is then scored on what it was trained on, which flatters the device. ${series.data.task ? 'Use an input that does not repeat' : 'Give task.period more decimals'}, or use shorter sections.`
}
