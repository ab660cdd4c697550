// Checks for the ways in which a classification scores well without the device having told the classes apart.
import { distance } from 'fastest-levenshtein'
import {
  applicable,
  centred,
  correlation,
  counting,
  differences,
  extentOf,
  groupBy,
  joinArrays,
  mean,
  measureSpread,
  productOf,
  sum,
  valueAt,
} from '../../base'
import { randomOrder, randomSeries } from '../../base/random'
import { identifiesRows, readClasses } from '../../data/classes'
import { findChanges } from '../../data/split-recordings'
import { columnIndex } from '../../data/table'
import { isTimeColumn } from '../../data/time-columns'
import { namesInWords, quoted } from '../../data/wording'
import { foldsOf } from '../../study/folds'
import { listSamples } from '../../tasks/folds'
import { taskKindOf } from '../../tasks/registry'
import type { Check, Subject } from './check'

/** Nothing unless the study classifies a file. `classAt` gives the place of a sample's class among the `classes`. */
function loadLabelled({ study, series: cache }: Subject) {
  const [kind, table] = [taskKindOf(study.task), cache?.data.task]
  if (!cache || !table || !('classes' in study.task)) return undefined
  const [series, names] = [cache.load(study), kind.columnsOf!(study.task).inputs]
  return {
    table,
    series,
    classes: kind.targetNames(study.task),
    inputs: names.map((name, c) => ({ name, values: series.inputs[c] })),
    classAt: (sample: number) => series.targets.findIndex((values) => values[sample] === 1),
  }
}

/** Sorted by such an input, the class changes under this share as often as it does in a random order. */
const GIVEN_AWAY = 0.05
const ROWS_SAMPLED = 20_000

/** The names of the inputs that tell the class by themselves. */
function findTelling({ inputs, classAt, classes }: NonNullable<ReturnType<typeof loadLabelled>>): string[] {
  // Rows with equal values must not keep the order of a file that is sorted by class.
  const atRandom = randomOrder(inputs[0].values.length, 0).subarray(0, ROWS_SAMPLED)
  const countChanges = (order: Float64Array) => findChanges(order.map(classAt)).length - (classes.length - 1)
  const few = GIVEN_AWAY * countChanges(atRandom)
  return inputs
    .filter(({ values }) => countChanges(atRandom.toSorted((a, b) => values[a] - values[b])) < few)
    .map(({ name }) => name)
}

export const classGivenAway: Check = (subject) => {
  const labelled = loadLabelled(subject)
  if (!labelled) return []
  const { table, inputs } = labelled
  const telling = findTelling(labelled)
  // Among copied rows, every input seems to tell the class.
  const hasCopies = telling.length > 0 && typeof testRowsRepeat(subject) === 'string'
  return inputs.map(({ name }) => {
    const column = columnIndex(table, name, '')
    if (telling.includes(name) && !hasCopies)
      return `The input ${quoted(name)} gives the class away by itself, so a high accuracy is no merit of the device. If it is a copy of the label, an index or an id, take it out of task.inputs.`
    return (
      identifiesRows(table, column) &&
      !isTimeColumn(table, column) &&
      `The input ${quoted(name)} looks like an index, an id or a time, which can give the class away. Take it out of task.inputs.`
    )
  })
}

/** So large a share of the test rows must repeat training rows, and so many times as often as luck would have it. */
const REPEATS = { share: 0.05, overLuck: 5 }

/** Roughly how many different values a column can take, from its spread and the finest step between two of them. */
function countPossible(values: Float64Array): number {
  const { q25, q75 } = measureSpread(values)
  return 1 + (2 * (q75 - q25)) / extentOf(differences(values.toSorted()).filter(Boolean))[0]
}

export const testRowsRepeat: Check = (subject) => {
  const { inputs, series } = loadLabelled(subject) ?? {}
  if (!inputs || !series) return []
  // Under random weights, only rows with the same inputs have the same sum.
  const weights = randomSeries(0, inputs.length)
  const rows = inputs[0].values.map((_, k) =>
    inputs.reduce((total, { values }, c) => total + weights[c] * values[k], 0),
  )
  const isRepeat = foldsOf(subject.study, series).flatMap(([train, test]) => {
    const trained = new Set(listSamples(train, series).map((k) => rows[k]))
    return listSamples(test, series).map((k) => +trained.has(rows[k]))
  })
  const [share, luck] = [
    mean(isRepeat),
    rows.length / productOf(inputs.map(({ values }) => countPossible(values))),
  ]
  return (
    share >= Math.max(REPEATS.share, REPEATS.overLuck * luck) &&
    `${Math.round(100 * share)}% of the test rows have just the same inputs as a training row. The readout is then scored on what it was trained on, which flatters the device. Remove the copies from the file.`
  )
}

/** Within their classes, rows that correlate by more than this with the row before are no independent samples. */
const NEIGHBOURS = 0.7

export const shuffledNeighbours: Check = ({ study, series }) => {
  const { task } = study
  if (!valueAt(task, 'shuffle') || valueAt(task, 'recordings') === 'separate') return []
  const labelled = loadLabelled({ study, series })
  if (!labelled) return []
  // The series is shuffled, so its order is taken from the file.
  const { table, inputs } = labelled
  const { codes: [codes] = [] } =
    readClasses([table], columnIndex(table, valueAt(task, 'label') as string, '')) ?? {}
  const byClass = groupBy([...codes.keys()], (row) => codes[row])
  const drifting = inputs.filter(({ name }) => {
    const column = columnIndex(table, name, '')
    const values = table.values[column]
    const centredRows = joinArrays(
      byClass.map((rows) => centred(Float64Array.from(rows, (row) => values[row]).filter(Number.isFinite))),
    )
    return correlation(centredRows.subarray(1), centredRows) > NEIGHBOURS && !identifiesRows(table, column)
  })
  return (
    drifting.length > 0 &&
    `${namesInWords(drifting.map(({ name }) => name))} ${drifting.length > 1 ? 'change' : 'changes'} little from one row to the next, as a signal in time does. Shuffled, each test row has its neighbours among the training rows, which flatters the device. Record each class several times, and set task.recordings to "separate".`
  )
}

/** Signs and decimal points tell classes apart, as in "A+" and "A-". Case, accents, spaces and a leading mark do not. */
function plainForm(name: string): string {
  if (name.trim() && Number.isFinite(+name)) return String(+name)
  const bare = name.normalize('NFKD').toLowerCase()
  return bare.replace(/[\u0300-\u036f\s_'"]|(?<=\p{L})[-.](?=\p{L})|^[#%!]+(?=\p{L})/gu, '')
}

/** A name of so many letters that is one letter off another, and so many times rarer, is likely a slip. */
const SLIP = { letters: 4, rarer: 5 }

export const twinClasses: Check = (subject) => {
  const { classes = [], series } = loadLabelled(subject) ?? {}
  const [forms, sizes] = [classes.map(plainForm), series?.targets.map(sum) ?? []]
  const digitsOf = (c: number) => forms[c].replace(/\D/g, '')
  const isSlip = (a: number, b: number) =>
    Math.max(sizes[a], sizes[b]) >= SLIP.rarer * Math.min(sizes[a], sizes[b]) &&
    forms[a].length >= SLIP.letters &&
    digitsOf(a) === digitsOf(b) &&
    distance(forms[a], forms[b]) === 1
  const twins = classes.flatMap((name, a) =>
    applicable(
      counting(a + 1, classes.length - 1).map(
        (b) => (forms[a] === forms[b] || isSlip(a, b)) && namesInWords([name, classes[b]]),
      ),
    ),
  )
  return (
    twins.length > 0 &&
    `Some classes are spelled nearly alike, and count as different ones: ${twins.slice(0, 6).join('; ')}${twins.length > 6 ? '; …' : ''}. If they are the same, give them one spelling in the file.`
  )
}
