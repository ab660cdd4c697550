// The settings of a device whose responses were measured.
import { z } from 'zod'
import {
  anObject,
  choiceSetting,
  described,
  expecting,
  integerSetting,
  LARGEST_SETTING,
  lengthOf,
  limits,
  numberBetween,
  oneOf,
  optionalChoice,
  optionalInteger,
  shortText,
  trueOrFalse,
} from '../base'
import { columnSetting, columnsSetting, fileSetting } from '../data/file-settings'
import { importSettingsSchema } from '../data/import-settings'
import type { DeviceUse } from './device-kind'
import type { Timing } from './timing'

const SCALE_WORDS = ['each', 'range'] as const

export const recordedSchema = z.strictObject({
  kind: z.literal('recorded'),
  file: fileSetting('Response file', 'What the hardware answered.').required,
  import: importSettingsSchema.optional(),
  responses: columnsSetting('Responses', 'The columns that the readout sees.', limits.features),
  layout: choiceSetting(['trace', 'states'], {
    label: 'Layout',
    help: 'A trace has a row for each mask step. A state matrix has a row for each sample.',
  }),
  readingsPerSample: optionalInteger(1, limits.features, {
    label: 'Readings per sample',
    help: 'For a state matrix in which a sample takes several rows, such as a spectrum. Each is a response of its own.',
    unset: '1',
  }),
  background: fileSetting('Background file', 'Is taken off the responses.').optional,
  backgroundColumns: columnsSetting(
    'Background columns',
    'By default those of the same names. With no background file, columns of the recording itself, such as a reference. A short list repeats.',
    limits.features,
  ),
  /** The samples of each of several runs, which the input's file gives. Resolving a study writes them anew. */
  runs: z.array(z.int().min(1), expecting('a list of numbers of samples')).optional(),
  drive: columnSetting(
    'Drive channel',
    'The drive as it was recorded, which aligns best. Without one, the response does.',
  ),
  driveScale: described(numberBetween().optional(), {
    label: 'Drive channel scale',
    help: 'The drive at the device over what its channel reads: 10 behind a 10:1 probe.',
    unset: '1',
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
  scale: described(
    z
      .union(
        [numberBetween(1e-300), oneOf(SCALE_WORDS)],
        expecting(`a positive number up to ${LARGEST_SETTING.toExponential()}, "each" or "range"`),
      )
      .default(1),
    {
      label: 'Scale',
      help: 'A number divides all responses, and by default brings them near 1. With "each", every column is divided by its own spread. With "range", all are by their common range.',
      type: 'number',
      words: [...SCALE_WORDS],
    },
  ),
  /** Resolving a study fills it in. */
  centre: optionalChoice<boolean | 'each'>(
    [
      [true, 'By the training mean'],
      ['each', 'Each run by its own mean'],
      [false, 'No'],
    ],
    { label: 'Centring', help: 'What is taken off each column. Runs often differ in their level.' },
  ),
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

export type Recorded = z.output<typeof recordedSchema>
export type PlayedDrive = NonNullable<Recorded['played']>

export const stepsPerSample = ({ device, input }: DeviceUse<Recorded>) =>
  device.layout === 'trace' ? input.maskLength : (device.readingsPerSample ?? 1)

export const stepCount = (use: DeviceUse<Recorded>) => lengthOf(use.split) * stepsPerSample(use)

export const timingOf = ({ start = 0, rowsPerStep, drift }: Recorded): Timing => ({
  start,
  rowsPerStep,
  drift,
})

/** Whether the file has a row or a column for each step of the study's mask. */
export const followsMask = ({ device, input }: Pick<DeviceUse<Recorded>, 'device' | 'input'>) =>
  device.layout === 'trace' ||
  (device.readingsPerSample === undefined &&
    input.maskLength > 1 &&
    device.responses?.length === input.maskLength)
