import {
  applicable,
  formatCount,
  formatFew,
  formatFixed,
  formatList,
  mention,
  mentionFile,
  type SettingWords,
} from '../base'
import { describeGaps } from '../data/import-settings'
import { quoted } from '../data/wording'
import { defineDevice, type DeviceUse } from './device-kind'
import { backgroundOf } from './recorded-responses'
import { type Recorded, recordedSchema, stepsPerSample, timingOf } from './recorded-settings'
import { readStates } from './recorded-states'
import { rowsInWords } from './timing'

/** Past so many, columns are counted and not named. */
const MOST_NAMED = 6

const quoteColumn = (column: string | number) => quoted(String(column))

function describeRows({ responses = [], readingsPerSample = 1, runs, start }: Recorded): string {
  const columns = formatFew(responses.map(quoteColumn), MOST_NAMED)
  return applicable([
    `The responses are ${columns}${readingsPerSample > 1 ? `, with ${formatCount(readingsPerSample)} readings for each sample` : ''}.`,
    start
      ? `They answer the input after a lag of ${rowsInWords(start)}.`
      : 'Their rows are taken as they stand.',
    runs && `${runs.length} runs are pooled, and nothing is scored across their joins.`,
  ]).join(' ')
}

/** Background columns go with the responses by their order alone, so a slip shows only in the pairs. */
function describeBackgroundPairs({ responses = [], backgroundColumns: taken = [] }: Recorded) {
  if (taken.length < 2) return undefined
  const pairs = responses.map((name, c) => `${quoteColumn(name)} less ${quoteColumn(backgroundOf(taken, c))}`)
  return `The background is taken off in order: ${formatFew(pairs, MOST_NAMED)}.`
}

function describeAlignment({ device }: DeviceUse<Recorded>): string {
  if (!device.alignment) return describeRows(device)
  const { column, match, rival } = device.alignment
  const { start, rowsPerStep, drift } = timingOf(device)
  const unit = device.layout === 'trace' ? 'step' : 'sample'
  return applicable([
    `Aligned by ${quoted(column)}: a lag of ${rowsInWords(start)}, and ${rowsInWords(rowsPerStep, 9)} per ${unit}.`,
    drift && `The clock wanders by up to ${rowsInWords(Math.max(...drift.map(Math.abs)), 2)}.`,
    `It matches the drive by ${formatFixed(match, 3)} of 1, and at the next best lag by ${formatFixed(rival, 3)}.`,
    unit === 'sample' &&
      rowsPerStep >= 2 &&
      "A sample's rows are averaged. To keep each as a response, give their number as device.readingsPerSample.",
  ]).join(' ')
}

const mentionColumns = (columns: (string | number)[]) =>
  columns.length > MOST_NAMED ? `${columns.length} columns` : formatList(columns.map(mention))

function describeTiming(device: Recorded, { count, isUsed }: SettingWords): (string | false | undefined)[] {
  const { layout, time, alignment, drift, start = 0, rowsPerStep, readingsPerSample = 1 } = device
  const unit = layout === 'trace' ? 'mask step' : readingsPerSample > 1 ? 'reading' : 'sample'
  const settling = isUsed('device.settlingRows')
    ? `, after leaving out the first ${count('device.settlingRows', 'row')}`
    : ''
  return [
    readingsPerSample > 1 &&
      `Each sample had ${count('device.readingsPerSample', 'reading')}, each of which was a response of its own.`,
    time !== undefined &&
      `By the times in ${mention(time)} the readings were put on an even clock, each row of which took the nearest reading of its own ${unit}.`,
    !alignment && start === 0 && rowsPerStep === 1
      ? 'The rows were paired with the inputs as they stood, with no shift.'
      : `The drive began after ${rowsInWords(start)} of the recording, and each ${unit} lasted ${rowsInWords(rowsPerStep, 9)}${drift ? ' apart from a drift of the clock, which was followed' : ''}.`,
    alignment &&
      `At this timing ${mention(alignment.column)} matched the drive by ${formatFixed(alignment.match, 3)} of 1.`,
    rowsPerStep !== 1 && `The rows within each ${unit} were averaged${settling}.`,
  ]
}

const SCALING = {
  each: 'each divided by its standard deviation over the training samples',
  range: 'all divided by the range that they spanned together over the training samples',
}

function describeRecording(device: Recorded, words: SettingWords): string[] {
  const { file, responses = [], background, backgroundColumns: taken, runs, centre, scale } = device
  const centring =
    centre === 'each'
      ? `centred on their means over ${runs ? 'each run' : 'the recording'}, and `
      : centre
        ? 'centred on their training means, and '
        : ''
  const scaling =
    typeof scale === 'number' || words.isSwept('device.scale')
      ? `divided by ${words.value('device.scale')}`
      : SCALING[scale]
  return applicable([
    `No device was simulated: the responses were recorded from hardware, as ${mentionColumns(responses)} of ${mentionFile(file)}${runs ? `, in ${runs.length} runs` : ''}.`,
    ...describeGaps(device.import),
    (background ?? taken) &&
      `A background was subtracted from them, which was ${taken ? mentionColumns(taken) : 'the same columns'} of ${mentionFile(background ?? file)}.`,
    ...describeTiming(device, words),
    `The responses were ${centring}${scaling}.`,
  ])
}

export const recorded = defineDevice({
  schema: recordedSchema,
  label: 'Recorded responses',
  help: "What your hardware answered, to this study's drive or to an input of your own. Nothing is simulated.",
  defaults: {
    realisations: 1,
    'device.layout': undefined,
    'device.rowsPerStep': undefined,
    'device.scale': undefined,
  },

  describe: describeRecording,
  findProblems: ({ settlingRows, rowsPerStep, runs, start }) =>
    applicable([
      settlingRows > 0 &&
        settlingRows > rowsPerStep - 1 && {
          path: 'device.settlingRows',
          message: `A step has only ${rowsPerStep} rows. Leave out fewer.`,
        },
      runs &&
        start && {
          path: 'device.start',
          message: 'A lag would move responses from one run into another. Cut the rows off each run instead.',
        },
    ]),

  recording: {
    width: (use) => stepsPerSample(use) * (use.device.responses?.length ?? 0),
    readStates,
    describeAlignment: (use) =>
      applicable([describeAlignment(use), describeBackgroundPairs(use.device)]).join(' '),
  },
})
