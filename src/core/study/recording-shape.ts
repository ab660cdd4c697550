// What the shape of a recording's files says of its study: which columns respond, and how many rows and runs there are.
import { correlation, formatCount, highest, limits, refuse, valueAt } from '../base'
import { isUnnamed } from '../data/assemble'
import { sharesFile, type StudyData } from '../data/file-settings'
import { isNamedAsInput } from '../data/quantities'
import {
  findChanges,
  findJoins,
  isInterrupted,
  lengthsOf,
  numbersRecordings,
  readParts,
} from '../data/split-recordings'
import { columnIndex, type DataTable, withCompanions } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { printable, quoted } from '../data/wording'
import type { Recorded } from '../devices/recorded-settings'
import { atStep } from '../devices/recorded-states'
import { recordedOf } from '../devices/registry'
import { listResponses } from '../recordings/recorded-device'
import { usualBuffer } from '../tasks/fitted-split'
import { chooseInput, type OwnInput } from '../tasks/own-input'
import { taskKindOf } from '../tasks/registry'
import { inputTableOf, isRowByRow, playedOwnInput, rowCountOf } from './own-input'
import type { Study } from './schema'
import { choosesRidge } from './score-columns'

/** A floating electrode beside the input of a nanowire network reaches 0.99997, and is a response all the same. */
const COPY_OF_INPUT = { unnamed: 0.99999, named: 0.99 }

/** Whether a column is the input itself, read back. */
export const isCopyOfInput = (name: string, values: Float64Array, input: Float64Array) =>
  Math.abs(correlation(values.subarray(0, input.length), input)) >
  COPY_OF_INPUT[isNamedAsInput(name) ? 'named' : 'unnamed']

const takesOwnInput = ({ task }: Study) => 'input' in taskKindOf(task).schema.shape

/** The columns of its file that the task reads, with its input first. */
function columnsOfTask(study: Study, table: DataTable): string[] {
  if (takesOwnInput(study)) return [chooseInput(study.task as OwnInput, table)]
  const named = (key: string) =>
    ([valueAt(study.task, key) ?? []].flat() as (string | number)[]).map(
      (column) => table.columns[columnIndex(table, column, `task.${key}`)],
    )
  const inputs = named('inputs')
  return [...(inputs.length > 0 ? inputs : signalColumns(table)), ...named('targets'), ...named('label')]
}

const valuesIn = (table: DataTable, name: string) => {
  const column = table.columns.indexOf(name)
  return table.values[column].subarray(0, table.details[column].length)
}

/** The middle row of each whole sample. */
const middlesOf = (values: Float64Array, rowsEach: number) =>
  atStep(values.subarray(0, values.length - (values.length % rowsEach)), rowsEach >> 1, rowsEach)

/** Refuses files of unlike length, since their responses would not line up. */
function rowsOfEachFile({ files = [], rows }: DataTable): number {
  const lengths = files.map(({ firstRow }, f) => (files.at(f + 1)?.firstRow ?? rows) - firstRow)
  const usual = highest(lengths.slice(0, 3), (length) => lengths.filter((own) => own === length).length)
  const odd = lengths.findIndex((length) => length !== usual)
  if (odd >= 0)
    refuse(
      'device.file',
      `Each file is one sample, but ${printable(files[odd].name)} has ${formatCount(lengths[odd])} rows, and the others have ${formatCount(usual)}. Measure that sample again, or cut all to one length with the import setting "lastLine".`,
    )
  return usual
}

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b))

/** The rows for which a file that also holds the responses repeats each value of the input. */
function findHold(study: Study, input: Float64Array, table: DataTable): number {
  const [changes, joins] = [findChanges(input), new Set(table.files && findJoins(table))]
  if (table.files && changes.every((row) => joins.has(row))) return rowsOfEachFile(table)
  // A series may well be forecast row by row while it stands still.
  return takesOwnInput(study) && changes.length > 0 ? changes.reduce(commonDivisor) : 1
}

/** Nothing if the files do not pair each sample with a whole number of rows. */
function findRowsPerSample(study: Study, input: Float64Array, data: Required<StudyData>): number | undefined {
  const { task, device: table } = data
  if (isRowByRow(data)) return findHold(study, input, table)
  const ratio = rowCountOf(table) / rowCountOf(task)
  if (!table.files || task.files) return Number.isInteger(ratio) ? ratio : undefined
  if (table.files.length < input.length / 2 && ratio > 0.9 * table.files.length)
    refuse(
      'device.file',
      'Each file is as long as the input, so they are runs of one input. A run that is held out would then repeat those that were trained on. Score one file at a time, or give each run an input of its own.',
    )
  return rowsOfEachFile(table)
}

/** A target that was saved with the responses would flatter the device most of all. */
const isNamedAsOther = (name: string) =>
  /^\W*(y|y_[a-z]+|targets?|labels?)(\[.*\])?\W*$/i.test(name) ||
  isNamedAsInput(name) ||
  numbersRecordings(name)

/** All signals that differ from sample to sample, apart from inputs, targets and the task's own columns. */
function findResponses(table: DataTable, taken: string[], input: Float64Array, rowsEach: number): string[] {
  const responses = signalColumns(table).filter((name) => {
    const values = valuesIn(table, name)
    const isCopy = isCopyOfInput(name, middlesOf(values, rowsEach), input)
    const varies = values.some((value, row) => Math.abs(value - values[row % rowsEach]) > 0)
    return varies && !isCopy && !taken.includes(name) && !isNamedAsOther(name)
  })
  if (responses.length > 0) return responses
  return refuse(
    'device.responses',
    `${printable(table.fileName)} has no signal beside the input${taken.length > 0 ? ` ${quoted(taken[0])}` : ''}. Choose the columns that are responses, or their table with the import setting "table".`,
  )
}

/** Runs are kept apart, unless the study says that they are joined. */
function findRuns(study: Study, data: StudyData, columns: string[]): number[] | undefined {
  if (valueAt(study.task, 'recordings') === 'joined') return undefined
  const table = inputTableOf(study, data)!
  const isParted = withCompanions(table).length > 1 || isInterrupted(table)
  const isStated = valueAt(study.task, 'recordings') ?? valueAt(study.task, 'decide') === 'mean'
  if (!isParted && !isStated) return undefined
  // Labels may be words, and any one input has the rows of all.
  const gaps = (study.task as OwnInput).import?.gaps
  const runs = lengthsOf(readParts(table, columns.slice(0, 1), { isSeparate: true, gaps, path: 'task.file' }))
  return runs.length > 1 ? runs : undefined
}

/**
 * Values, by study path, for what the user left open. `answersMask` tells whether the recording is a trace of the
 * study's own masked drive, which takes an alignment to find out.
 */
export function fitShape(
  study: Study,
  isGiven: (path: string) => boolean,
  { task, device: table }: StudyData,
  answersMask: () => boolean,
): Record<string, unknown> {
  const [device, { maskLength }] = [recordedOf(study.device), study.input]
  if (!device || !table || (isGiven('device.layout') && device.layout === 'trace')) return {}
  const readingsOf = (rows: number) =>
    device.readingsPerSample ?? Math.max(1, Math.round(rows / device.rowsPerStep))
  if (!task)
    return table.files || device.readingsPerSample
      ? {
          'device.layout': 'states',
          'device.readingsPerSample': device.readingsPerSample ?? readingsOf(rowsOfEachFile(table)),
        }
      : {}

  const data = { task, device: table }
  const columns = columnsOfTask(study, task)
  const whole = valuesIn(task, columns[0])
  const rowsEach = device.readingsPerSample
    ? device.readingsPerSample * device.rowsPerStep
    : findRowsPerSample(study, whole, data)
  const hold = isRowByRow(data) ? Math.round(rowsEach ?? 1) : 1
  const input = middlesOf(whole, hold)
  const isOneTable = sharesFile(study) && task.columns.join() === table.columns.join()
  const taken = columns.filter((name) => isOneTable || !isUnnamed(name))
  const responses = device.responses
    ? listResponses(device.responses, table)
    : findResponses(table, taken, input, Math.round(rowsEach ?? 1))

  const hasMask = isGiven('input.maskLength') || isGiven('input.mask')
  const isSingleFile = !table.files && !device.readingsPerSample
  const couldBeTrace = isSingleFile && responses.length === 1 && !isGiven('device.layout')
  const isLongEnough = table.rows >= (input.length * maskLength) / 2
  if (couldBeTrace && hold === 1 && isLongEnough && (hasMask || !rowsEach || answersMask()))
    return { 'device.responses': responses }

  // Several channels that were saved faster than the input are averaged, unless a chosen ridge keeps their many readings from overfitting.
  const takesEach = choosesRidge(study) && responses.length * (rowsEach ?? 1) <= limits.features
  const isAveraged = isSingleFile && !couldBeTrace && hold === 1 && !takesEach
  const readings = isAveraged || !rowsEach ? 1 : readingsOf(rowsEach)
  const isPlayedInPart =
    !isGiven('split.train') && rowCountOf(table) < input.length - usualBuffer(input.length)
  const isLikeMask = !hasMask && responses.length === maskLength
  // Even a 1 says that the rows are paired from the first on, and that the columns are no mask's steps.
  const isNeeded = readings > 1 || !isSingleFile || isPlayedInPart || isLikeMask
  const shaped: Recorded = {
    ...device,
    layout: 'states',
    responses,
    readingsPerSample: isNeeded ? readings : undefined,
  }
  const runs = findRuns({ ...study, device: shaped }, data, columns)
  return {
    'device.layout': 'states',
    'device.responses': responses,
    'device.readingsPerSample': shaped.readingsPerSample,
    'device.runs': runs,
    // As an alignment would have found it.
    ...(!sharesFile(study) &&
      isRowByRow(data) &&
      playedOwnInput({ ...study, device: shaped }) && { 'device.start': device.start ?? 0 }),
    ...(runs && { 'task.recordings': 'separate' }),
    // The level of a run may be what a series or a class is told by. A random input gives every run the same.
    ...(runs && takesOwnInput(study) && { 'device.centre': device.centre ?? 'each' }),
  }
}
