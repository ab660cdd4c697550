import { z } from 'zod'
import {
  applicable,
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
  switchSetting,
  within,
} from '../base'
import { randomOrder } from '../base/random'
import { isNamedAsLabel, readClasses } from '../data/classes'
import { holdsNumbers, holdsText } from '../data/column-kinds'
import { columnSetting, columnsSetting, namesOf } from '../data/file-settings'
import { MOST_LABELLED_CELLS } from '../data/labels'
import { findJoins, joinParts, numbersRecordings, type Part } from '../data/split-recordings'
import { columnIndex, type DataTable, withCompanions } from '../data/table'
import { signalColumns } from '../data/time-columns'
import { namesInWords, quoted } from '../data/wording'
import { classifying, CLASSIFYING, CLASSIFYING_RECORDINGS, oneHot } from './classification'
import {
  chooseInputs,
  describeColumns,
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
  shuffle: switchSetting({
    label: 'Shuffle',
    help: 'For a file that is sorted by class. Separate recordings stay whole.',
  }),
  reset: resetSetting,
  /** Resolving a study writes them anew. */
  classes: z
    .array(z.string(expecting('text')), expecting('a list of names'))
    .max(limits.classes)
    .optional(),
})

type FileLabels = z.output<typeof schema>

/** The file with each label replaced by the number of its class, and the classes' names. */
function numberClasses({ label = 1, import: settings }: FileLabels, first: DataTable) {
  const column = columnIndex(first, label, 'task.label')
  const refuseLabels = (problem: string) =>
    refuse('task.label', `${quoted(first.columns[column])} ${problem}`)
  const tables = withCompanions(first)
  for (const table of tables) columnIndex(table, column + 1, 'task.label')
  const { names, codes } =
    readClasses(tables, column) ??
    refuseLabels(
      holdsNumbers(first.details[column])
        ? `has over ${limits.classes} different values, and so is no label. Choose another column, or predict this one with the task "series".`
        : `holds no labels. Use numbers, or in a text file or workbook of up to ${formatCount(MOST_LABELLED_CELLS)} cells, up to ${limits.classes} different words.`,
    )
  const [numbered, ...companions] = tables.map((table, t): DataTable => {
    const own = table.details[column]
    if (settings?.gaps === 'interpolate' && codes[t].subarray(0, own.length).includes(NaN))
      refuseLabels('has gaps, and a class cannot be interpolated. Fill them in, or set "gaps" to "trim".')
    const firstGap = own.markers.length > 0 ? own.firstGap : 'the label is missing'
    return {
      ...table,
      values: table.values.with(column, codes[t]),
      details: table.details.with(column, { ...own, kind: 'number', firstGap }),
    }
  })
  return { table: { ...numbered, companions }, classes: names }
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

function requireKnownClasses(
  series: Series,
  labels: Float64Array,
  classes: string[],
  split: Split,
  isShuffled = false,
): void {
  const folds = dealFolds(split, series, split.buffer).map((fold) =>
    fold.map((section) => [...new Set(countedWithin(labels, section, series.omitted))]),
  )
  const unseen = folds.flatMap(([trained, tested]) => tested.filter((own) => !trained.includes(own))).at(0)
  const [ofTest, ofTraining] = split.folds
    ? ['one fold', 'the others']
    : ['the test section', 'the training section']
  const { recordings } = series
  const isInOne = (own: number) =>
    recordings?.filter((part) => within(labels, part).includes(own)).length === 1
  // No order of whole recordings shares such a class fairly between the sections.
  const lone = isShuffled ? classes.find((_, own) => isInOne(own)) : undefined
  const [fault] = applicable([
    lone !== undefined && `The class ${quoted(lone)} is in only one recording`,
    new Set(folds.flatMap(([, tested]) => tested)).size < 2 && 'The test section holds only one class',
    unseen !== undefined &&
      `The class ${quoted(classes[unseen])} is in ${ofTest}, but never in ${ofTraining}`,
  ])
  const keepingWhole =
    split.folds || lone !== undefined
      ? 'Record each class at least twice'
      : 'Set split.folds, which deals the recordings of each class evenly'
  const remedy = recordings
    ? `The file breaks into ${recordings.length} recordings, which stay whole. ${keepingWhole}. If the rows do not depend on each other, set task.recordings to "joined", and task.shuffle.`
    : `${isShuffled ? 'Add rows of each class, or leave out a rare one' : 'If the file is sorted by class, set task.shuffle'}.`
  if (fault) refuse('task.label', `${fault}, so an accuracy would mean nothing. ${remedy}`)
}

/** Whole recordings if they are separate, and otherwise single rows. */
function shuffleParts(task: FileLabels, parts: Part[], seed: number): Pick<Part, 'columns'>[] {
  if (keepsRecordingsApart(task)) return Array.from(randomOrder(parts.length, seed), (place) => parts[place])
  const columns = joinParts(parts)
  const order = randomOrder(columns[0].length, seed)
  return [{ columns: columns.map((values) => order.map((row) => values[row])) }]
}

function seriesFrom(task: FileLabels, split: Split, seed: number, data?: DataTable): Series {
  const { table, classes } = numberClasses(task, requireFile(data))
  const {
    inputs,
    targets: [labels],
    joins,
  } = readColumns(asColumns(task), split, table, (parts) =>
    task.shuffle ? shuffleParts(task, parts, seed) : parts,
  )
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
  requireKnownClasses(series, labels, classes, split, task.shuffle)
  return series
}

export const fileLabels = defineTask({
  schema,
  label: 'Labels from a file',
  help: 'Classify each row of your own data file.',
  defaults: FITTED_SPLIT,
  ...classifying(({ classes = [] }: FileLabels) => classes, decidesByMean),
  describe: ({ file, inputs = [], label = 1, classes = [], decide, shuffle, ...settings }, { isUsed }) =>
    applicable([
      `The ${describeColumns('input', inputs)} of ${mentionFile(file)}, and each sample had one of ${classes.length} classes, from its column ${mention(label)}: ${formatList(classes.map(mention))}.`,
      shuffle &&
        `The ${keepsRecordingsApart(settings) ? 'recordings' : 'rows'} were shuffled before they were split${keepsRecordingsApart(settings) ? ', each as a whole' : ''}.`,
      ...describeReading(settings, isUsed('split.folds')),
      decide === 'mean' ? CLASSIFYING_RECORDINGS : CLASSIFYING,
    ]),
  describeChoices: ({ inputs = [], label = 1, classes = [] }) =>
    `The label is ${quoted(String(label))}, with the ${classes.length} classes ${namesInWords(classes)}. ${inputs.length > 1 ? `The ${inputs.length} inputs are` : 'The input is'} ${namesInWords(inputs.map(String))}.`,
  inputCount: ({ inputs = [] }) => inputs.length,
  columnsOf: ({ inputs = [] }) => ({ inputs: inputs.map(String), targets: [] }),
  omitsSamples: keepsRecordingsApart,
  generate: seriesFrom,
  validateData: (task, split, table, seed) => void seriesFrom(task, split, seed, table),
  findProblems: findFileProblems,

  fitToData(corners, isGiven, data) {
    const file = requireFile(data)
    const [{ task }] = corners
    const guess =
      file.columns.find((name) => isNamedAsLabel(name)) ??
      file.columns.find((_, c) => holdsText(file.details[c]) && file.details[c].labels)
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
    const hasRecordings = () => withCompanions(file).length > 1 || findJoins(file).length > 0
    const isApart = decidesByMean(task) || task.reset === true || (task.shuffle && hasRecordings())
    const recordings = task.recordings ?? (isApart ? 'separate' : undefined)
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
