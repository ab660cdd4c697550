import { z } from 'zod'
import {
  countedWithin,
  expecting,
  formatCount,
  formatList,
  lengthOf,
  limits,
  mention,
  mentionFile,
  optionalChoice,
  refuse,
  sectionsOf,
  type Split,
  within,
} from '../base'
import { holdsNumbers } from '../data/column-kinds'
import { columnSetting, columnsSetting, namesOf } from '../data/file-settings'
import { MOST_LABELLED_CELLS } from '../data/labels'
import { numbersRecordings } from '../data/split-recordings'
import { columnIndex, type DataTable, withCompanions } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { quoted } from '../data/wording'
import { classifying, CLASSIFYING, CLASSIFYING_RECORDINGS, oneHot } from './classification'
import {
  chooseInputs,
  describeReading,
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
  resetSetting,
  valuesOf,
} from './file-columns'
import { dealFolds } from './folds'
import type { Series } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('labels'),
  ...fileSettings,
  inputs: columnsSetting('Inputs', 'Columns that drive the device. By default all signals but the label.'),
  label: columnSetting('Label column', 'The class of each row, as a number or a word.', { takesWords: true }),
  decide: optionalChoice(
    [
      ['sample', 'Each sample'],
      ['mean', 'Each recording, by its mean'],
    ],
    { label: 'Decide', help: 'A recording that has one class, such as a spoken word, gets one decision.' },
  ),
  reset: resetSetting,
  /** Resolving a study writes them anew. */
  classes: z
    .array(z.string(expecting('text')), expecting('a list of names'))
    .max(limits.classes)
    .optional(),
})

type FileLabels = z.output<typeof schema>

const NAMES_A_LABEL = /^\W*(label|class|category|target)s?\W*$/i

/** The file with each label replaced by the number of its class, and the classes' names. */
function numberClasses({ label = 1, import: settings }: FileLabels, first: DataTable) {
  const column = columnIndex(first, label, 'task.label')
  const refuseLabels = (problem: string) =>
    refuse('task.label', `${quoted(first.columns[column])} ${problem}`)
  const tables = withCompanions(first)
  const byTable = tables.map((table): (string | number | undefined)[] => {
    const details = table.details[columnIndex(table, column + 1, 'task.label')]
    const { labels } = details
    if (labels) return Array.from(labels.codes, (code) => labels.names[code])
    if (!holdsNumbers(details))
      refuseLabels(
        `holds no labels. Use numbers, or in a text file or workbook of up to ${formatCount(MOST_LABELLED_CELLS)} cells, up to ${limits.classes} different words.`,
      )
    return Array.from(table.values[column], (value) => (Number.isNaN(value) ? undefined : value))
  })
  const classes = [...new Set(byTable.flat())].filter((name) => name !== undefined)
  if (classes.length > limits.classes)
    refuseLabels(
      `has ${formatCount(classes.length)} different values, and so is no label. Choose a column with up to ${limits.classes}, or predict this one with the task "series".`,
    )
  classes.sort((a, b) => +(a > b) - +(a < b))
  const [numbered, ...companions] = tables.map((table, t): DataTable => {
    const codes = Float64Array.from(byTable[t], (name) => (name === undefined ? NaN : classes.indexOf(name)))
    const own = table.details[column]
    if (settings?.gaps === 'interpolate' && codes.subarray(0, own.length).includes(NaN))
      refuseLabels('has gaps, and a class cannot be interpolated. Fill them in, or set "gaps" to "trim".')
    const details = own.labels ? { ...own, kind: 'number' as const, firstGap: 'the label is missing' } : own
    return {
      ...table,
      values: table.values.map((values, c) => (c === column ? codes : values)),
      details: table.details.map((other, c) => (c === column ? details : other)),
    }
  })
  return { table: { ...numbered, companions }, classes: classes.map(String) }
}

const asColumns = (task: FileLabels): FileColumns => ({ ...task, targets: [task.label ?? 1], horizon: 0 })

const decidesByMean = ({ decide }: FileLabels) => decide === 'mean'

function requireOneClassEach({ recordings = [] }: Series, labels: Float64Array): void {
  const mixed = recordings.findIndex((recording) => !isConstant(within(labels, recording)))
  if (mixed >= 0)
    refuse(
      'task.decide',
      `Recording ${mixed + 1} has rows of several classes, so one decision cannot be right. Decide each sample, or give each class a recording of its own.`,
    )
}

/** One decision must not be about a recording that was partly trained on. Folds deal whole recordings. */
function omitPartlyTrained({ recordings = [], omitted }: Series, split: Split): void {
  if (split.folds) return
  const [train, test] = sectionsOf(split)
  for (const { first, count } of recordings)
    if (first < train.first + train.count) omitted?.fill(1, test.first, first + count)
}

function requireKnownClasses(series: Series, labels: Float64Array, classes: string[], split: Split): void {
  const folds = dealFolds(split, series, split.buffer).map((fold) =>
    fold.map((section) => [...new Set(countedWithin(labels, section, series.omitted))]),
  )
  const unseen = folds.flatMap(([trained, tested]) => tested.filter((own) => !trained.includes(own))).at(0)
  const [ofTest, ofTraining] = split.folds
    ? ['one fold', 'the others']
    : ['the test section', 'the training section']
  const fault =
    new Set(folds.flatMap(([, tested]) => tested)).size < 2
      ? 'The test section holds only one class'
      : unseen !== undefined &&
        `The class ${quoted(classes[unseen])} is in ${ofTest}, but never in ${ofTraining}`
  const remedy = !series.recordings
    ? 'Order the file so that the classes take turns throughout.'
    : split.folds
      ? 'Record each class at least twice.'
      : 'Set split.folds, which deals the recordings of each class evenly.'
  if (fault) refuse('task.label', `${fault}, so an accuracy would mean nothing. ${remedy}`)
}

function seriesFrom(task: FileLabels, split: Split, data?: DataTable): Series {
  const { table, classes } = numberClasses(task, requireFile(data))
  const {
    inputs,
    targets: [labels],
    joins,
  } = readColumns(asColumns(task), split, table)
  const used = (values: Float64Array) => values.subarray(0, lengthOf(split))
  const series = {
    inputs: valuesOf(rescaleColumns(asColumns(task), 'inputs', inputs, split)).map(used),
    targets: oneHot(used(labels), classes.length),
    ...joins,
  }
  if (decidesByMean(task)) {
    requireOneClassEach(series, labels)
    omitPartlyTrained(series, split)
  }
  // Dealt in this order, each fold gets its share of every class.
  series.recordings?.sort((a, b) => labels[a.first] - labels[b.first])
  requireKnownClasses(series, labels, classes, split)
  return series
}

export const fileLabels = defineTask({
  schema,
  label: 'Labels from a file',
  help: 'Classify each row of your own data file.',
  defaults: FITTED_SPLIT,
  ...classifying(({ classes = [] }: FileLabels) => classes, decidesByMean),
  describe: ({ file, inputs = [], label = 1, classes = [], decide, ...settings }, { isUsed }) => [
    `The inputs were ${formatList(inputs.map(mention))} of ${mentionFile(file)}, and each sample had one of ${classes.length} classes, from its column ${mention(label)}.`,
    ...describeReading(settings, isUsed('split.folds')),
    decide === 'mean' ? CLASSIFYING_RECORDINGS : CLASSIFYING,
  ],
  inputCount: ({ inputs = [] }) => inputs.length,
  columnsOf: ({ inputs = [] }) => ({ inputs: inputs.map(String), targets: [] }),
  omitsSamples: keepsRecordingsApart,
  generate: (task, split, _seed, table) => seriesFrom(task, split, table),
  validateData: (task, split, table) => void seriesFrom(task, split, table),
  findProblems: findFileProblems,

  fitToData(corners, isGiven, data) {
    const file = requireFile(data)
    const [{ task }] = corners
    const guess =
      file.columns.find((name) => NAMES_A_LABEL.test(name)) ??
      file.columns.find((_, c) => file.details[c].labels)
    const [label] = namesOf(file, [task.label ?? guess ?? file.columns.length], 'task.label')
    const inputs = chooseInputs(
      file,
      task.inputs ?? signalColumns(file).filter((name) => name !== label && !numbersRecordings(name)),
    )
    if (inputs.includes(label))
      refuse(
        'task.inputs',
        `${quoted(label)} is the label, so the readout would only have to copy it. Take it out.`,
      )
    const { table, classes } = numberClasses({ ...task, label }, file)
    if (decidesByMean(task) && task.recordings === 'joined')
      refuse('task.recordings', 'One decision for each recording needs them "separate". Choose that.')
    const recordings = task.recordings ?? (decidesByMean(task) || task.reset ? 'separate' : undefined)
    const split = fitSplit(asColumns({ ...task, inputs, label, recordings }), corners, isGiven, table)
    return {
      'task.inputs': inputs,
      'task.label': label,
      'task.classes': classes,
      'task.recordings': recordings,
      split,
    }
  },
})
