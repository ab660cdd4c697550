import { z } from 'zod'
import {
  anObject,
  applicable,
  choiceSetting,
  described,
  expecting,
  formatCount,
  formatFixed,
  formatList,
  formatNumber,
  integerSetting,
  lengthOf,
  limits,
  mean,
  mention,
  mentionFile,
  numberBetween,
  numberSetting,
  refuse,
  type SettingWords,
  shortText,
  trueOrFalse,
  within,
} from '../base'
import { columnSetting, columnsSetting, fileSetting, requireTable } from '../data/file-settings'
import { describeGaps, importSettingsSchema } from '../data/import-settings'
import { columnIndex, type DataTable, usedColumns } from '../data/table'
import { printable, quoted } from '../data/wording'
import { defineDevice, type DeviceUse } from './device-kind'
import { onEvenClock } from './even-rows'
import { averageSteps, rowFrom, rowOfStep, rowsInWords, rowsNeeded, type Timing } from './timing'

const schema = z.strictObject({
  kind: z.literal('recorded'),
  file: fileSetting(
    'Response file',
    'What the hardware answered. It may begin before the drive and end after it.',
  ).required,
  import: importSettingsSchema.optional(),
  responses: columnsSetting('Responses', 'The columns that the readout sees.', limits.features),
  layout: choiceSetting(['trace', 'states'], {
    label: 'Layout',
    help: 'A trace has a row for each mask step. A state matrix has a row for each sample.',
  }),
  drive: columnSetting(
    'Drive channel',
    'The drive as it was recorded, which aligns best. Without one, the response does.',
  ),
  driveScale: described(numberBetween().optional(), {
    label: 'Drive channel scale',
    help: 'The drive at the device over what its channel reads: 10 behind a 10:1 probe.',
    type: 'number',
  }),
  time: columnSetting(
    'Time column',
    'For uneven times. The rows are put on an even clock, whose rows the other settings then count.',
  ),
  /** Of the study's gain and offset. */
  driveUnit: shortText.optional(),
  start: described(numberBetween().optional(), {
    label: 'Rows before the drive',
    help: 'Found from the drive. Give it, and the rows per step, to overrule the alignment.',
    type: 'number',
  }),
  rowsPerStep: described(numberBetween(0.5, 100_000).default(1), {
    label: 'Rows per step',
    help: 'These are averaged. Given alone, it is only where the search for the true rate begins.',
    type: 'number',
  }),
  drift: z
    .array(numberBetween(), expecting('a list of 2 to 1,000 numbers of rows'))
    .min(2)
    .max(1000)
    .optional(),
  settlingRows: integerSetting(0, {
    label: 'Settling rows',
    help: 'Left out at the start of each step.',
    min: 0,
    max: 100_000,
  }),
  scale: numberSetting(1, {
    label: 'Scale',
    help: 'Divides the responses. By default it brings them near 1.',
    min: 1e-300,
  }),
  /** Whether each column's mean over the training section is taken off. Resolving a study turns it on. */
  centre: trueOrFalse.optional(),
  /** How well the timing fits. Resolving a study writes it anew. */
  alignment: z
    .strictObject({ column: z.string(), match: z.number(), rival: z.number() }, anObject)
    .optional(),
  /** What a drive channel shows: `factor` times the study's drive, plus `shift`. Resolving a study writes it anew. */
  played: z
    .strictObject(
      { column: z.string(), factor: z.number(), shift: z.number(), isAsExported: trueOrFalse },
      anObject,
    )
    .optional(),
})

/** A methods section counts more columns than this, and does not name them. */
const MOST_NAMED = 6

export type Recorded = z.output<typeof schema>
export type PlayedDrive = NonNullable<Recorded['played']>

export const stepsPerSample = ({ device, input }: DeviceUse<Recorded>) =>
  device.layout === 'trace' ? input.maskLength : 1

export function readResponses(
  { responses = [], import: settings }: Recorded,
  table: DataTable,
): Float64Array[] {
  const startsWithGap = responses.some((column) =>
    Number.isNaN(table.values[columnIndex(table, column, 'device.responses')][0]),
  )
  if (settings?.gaps === 'trim' || (settings?.gaps && startsWithGap))
    refuse(
      'device.file',
      'Dropping rows would shift the responses against the drive. Interpolate the gaps, and start at a row that has none.',
    )
  return usedColumns(table, responses, settings?.gaps, 'device.file')
}

export const stepCount = (use: DeviceUse<Recorded>) => lengthOf(use.split) * stepsPerSample(use)

export const timingOf = ({ start = 0, rowsPerStep, drift }: Recorded): Timing => ({
  start,
  rowsPerStep,
  drift,
})

/** The table whose rows the timing counts. */
export const timedTable = (use: DeviceUse<Recorded>, table: DataTable) =>
  onEvenClock(
    table,
    use.device.time,
    use.device.start === undefined ? undefined : timingOf(use.device),
    stepCount(use),
  )

/** Steps that a recording may lack at its start: those of the buffer that no state delay reads. */
function spareSteps(use: DeviceUse<Recorded>): number {
  return (use.split.buffer - Math.max(0, ...use.readout.stateDelays)) * stepsPerSample(use)
}

/** Why a recording of so many rows does not cover every step that is scored, if it does not. */
export function describeShortfall(
  use: DeviceUse<Recorded>,
  timing: Timing,
  rows: number,
): string | undefined {
  const [steps, perSample] = [stepCount(use), stepsPerSample(use)]
  if (rowOfStep(timing, spareSteps(use) + 0.5, steps) < 0)
    return `begins ${rowsInWords(-rowFrom(timing.start))} after the drive does, which is more than the buffer covers. Start recording before the drive.`
  const needed = rowsNeeded(timing, steps)
  if (needed <= rows) return undefined
  const parts = [
    `${formatCount(lengthOf(use.split))} samples`,
    ...(perSample > 1 ? [`${perSample} mask steps`] : []),
    ...(timing.rowsPerStep === 1 ? [] : [`${formatNumber(timing.rowsPerStep, 8)} rows`]),
  ]
  const lead = timing.start > 0 ? `, after the ${formatCount(Math.ceil(timing.start))} before it starts` : ''
  const test = use.split.test - Math.ceil((needed - rows) / timing.rowsPerStep / perSample)
  const shorter = test > use.split.test / 2 ? ` To score what is there, set split.test to ${test}.` : ''
  return `has ${formatCount(rows)} rows, and this study's drive needs ${parts.join(' × ')}${lead}. Check the layout, or record the whole drive.${shorter}`
}

/** The state matrix: each mask step's rows, averaged, centred and scaled. */
export function readStates(use: DeviceUse<Recorded>, data?: DataTable): Float64Array {
  const table = timedTable(use, requireTable(data, 'device.file'))
  const { settlingRows, scale, centre } = use.device
  const [columns, timing] = [readResponses(use.device, table), timingOf(use.device)]
  const shortfall = describeShortfall(use, timing, columns[0].length)
  if (shortfall) refuse('device.file', `${printable(table.fileName)} ${shortfall}`)
  const [steps, perSample] = [stepCount(use), stepsPerSample(use)]
  const training = { first: use.split.buffer * perSample, count: use.split.train * perSample }
  const states = new Float64Array(steps * columns.length)
  columns.forEach((values, c) => {
    const means = averageSteps(values, timing, steps, { settlingRows })
    const level = centre ? mean(within(means, training)) : 0
    for (let step = 0; step < steps; step++) states[step * columns.length + c] = (means[step] - level) / scale
  })
  return states
}

function describeAlignment({ device }: DeviceUse<Recorded>): string | undefined {
  if (!device.alignment) return undefined
  const { column, match, rival } = device.alignment
  const { start, rowsPerStep, drift } = timingOf(device)
  const wander = drift
    ? ` The clock wanders by up to ${rowsInWords(Math.max(...drift.map(Math.abs)), 2)}.`
    : ''
  const unit = device.layout === 'trace' ? 'step' : 'sample'
  return `Aligned by ${quoted(column)}: a lag of ${rowsInWords(start)}, and ${rowsInWords(rowsPerStep, 9)} per ${unit}.${wander} It matches the drive by ${formatFixed(match, 3)} of 1, and at the next best lag by ${formatFixed(rival, 3)}.`
}

function describeRecording(device: Recorded, { value, count, isUsed }: SettingWords): string[] {
  const { file, responses = [], layout, time, alignment, drift, centre } = device
  const columns =
    responses.length > MOST_NAMED ? `${responses.length} columns` : formatList(responses.map(mention))
  const unit = layout === 'trace' ? 'mask step' : 'sample'
  const settling = isUsed('device.settlingRows')
    ? `, after leaving out the first ${count('device.settlingRows', 'row')}`
    : ''
  return applicable([
    `No device was simulated: the responses were recorded from hardware, as ${columns} of ${mentionFile(file)}.`,
    ...describeGaps(device.import),
    time !== undefined &&
      `By the times in ${mention(time)} the readings were put on an even clock, each row of which took the nearest reading of its own ${unit}.`,
    `The drive began after ${rowsInWords(device.start ?? 0)} of the recording, and each ${unit} lasted ${rowsInWords(device.rowsPerStep, 9)}${drift ? ' apart from a drift of the clock, which was followed' : ''}.`,
    alignment &&
      `At this timing ${mention(alignment.column)} matched the drive by ${formatFixed(alignment.match, 3)} of 1.`,
    `The rows within each ${unit} were averaged${settling}. The responses were ${centre ? 'centred on their training means, and ' : ''}divided by ${value('device.scale')}.`,
  ])
}

export const recorded = defineDevice({
  schema,
  label: 'Recorded responses',
  help: "What your hardware answered to this study's drive. Nothing is simulated.",
  defaults: {
    realisations: 1,
    'device.layout': undefined,
    'device.rowsPerStep': undefined,
    'device.scale': undefined,
  },

  describe: describeRecording,
  findProblems: ({ settlingRows, rowsPerStep }) =>
    settlingRows === 0 || settlingRows <= rowsPerStep - 1
      ? []
      : [{ path: 'device.settlingRows', message: `A step has only ${rowsPerStep} rows. Leave out fewer.` }],

  recording: {
    width: (use) => stepsPerSample(use) * (use.device.responses?.length ?? 0),
    readStates,
    describeAlignment,
  },
})
