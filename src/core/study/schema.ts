import { z } from 'zod'
import {
  anObject,
  choiceSetting,
  choicesSetting,
  described,
  expecting,
  integerBetween,
  integerSetting,
  limits,
  numberBetween,
  numberSetting,
  optionalChoice,
  optionalInteger,
  shortText,
  valueAt,
  withValue,
} from '../base'
import { deviceRegistry } from '../devices/registry'
import { taskRegistry } from '../tasks/registry'
import { networkSchema, searchSchema } from './extensions'
import { figureSettingsSchema } from './figure-settings'
import { type Measure, measureKinds } from './measures'
import { baselines } from './references'

const samples = (min: number) => ({ min, max: limits.sectionLength })

function delaysSetting(label: string, help: string) {
  const list = z.array(
    integerBetween(1, limits.sectionLength),
    expecting(`a list of up to ${limits.stateDelays} delays, such as [9]`),
  )
  return described(list.max(limits.stateDelays).default([]), { label, help, type: 'integers' })
}

const input = z.strictObject(
  {
    gain: numberSetting(2, { label: 'Gain', symbol: 'G', help: 'Scales the masked input into the drive.' }),
    offset: numberSetting(0, {
      label: 'Drive offset',
      symbol: 'V₀',
      help: 'Added to the drive, to centre it on a one-sided loop.',
    }),
    maskLength: integerSetting(100, {
      label: 'Mask length',
      symbol: 'M',
      help: 'Mask steps per sample. Each gives the readout one feature.',
      min: 1,
      max: limits.maskLength,
    }),
    maskValues: choiceSetting(['uniform', 'binary'], {
      label: 'Mask values',
      help: 'Random masks are uniform on [−1, 1], or binary: ±1.',
    }),
    stepDuration: described(numberBetween(0).optional(), {
      label: 'Step duration',
      symbol: 'Δt',
      help: 'The dt of equations, or for a device with a lag or with fitted dynamics, in the unit of its times. With none, each step is long enough to settle.',
      type: 'number',
      unset: 'none',
    }),
    delays: delaysSetting(
      'Input delays',
      'The inputs from this many samples ago drive the device too, through masks of their own.',
    ),
    mask: z
      .array(
        z.array(numberBetween(), expecting('a list of mask values for each input')).min(1),
        expecting('a list with one row of mask values per input'),
      )
      .min(1)
      .optional(),
  },
  anObject,
)

const readout = z.strictObject(
  {
    ridge: numberSetting(5e-6, {
      label: 'Ridge',
      symbol: 'λ',
      help: 'Penalty on the squared weights, the bias included.',
      min: 0,
    }),
    ridgeChoice: optionalChoice(
      [
        ['fixed', 'As given'],
        ['validation', 'On validation data'],
      ],
      {
        label: 'Choice of the ridge',
        help: 'In place of λ, each training can take the power of ten that does best in a cross-validation of its own samples.',
      },
    ),
    stateDelays: delaysSetting(
      'State delays',
      'The readout also sees the responses from this many samples ago.',
    ),
    noise: numberSetting(0, {
      label: 'Read-out noise',
      help: 'Standard deviation of the noise on each response.',
      min: 0,
    }),
    bits: integerSetting(0, {
      label: 'Converter bits',
      help: 'Rounds the responses, over their range in training. 0 is a perfect converter.',
      min: 0,
      max: 32,
    }),
  },
  anObject,
)

const split = z.strictObject(
  {
    buffer: integerSetting(100, {
      label: 'Buffer',
      help: 'Unscored samples before training, and again before testing.',
      ...samples(0),
    }),
    train: integerSetting(10_000, {
      label: 'Training length',
      help: 'Samples that fit the weights.',
      ...samples(1),
    }),
    test: integerSetting(5000, { label: 'Test length', help: 'Samples that are scored.', ...samples(2) }),
    gap: optionalInteger(0, limits.sectionLength, {
      label: 'Second buffer',
      help: 'Unscored samples between training and the test. Many papers have 0.',
      unset: 'the buffer',
    }),
    folds: optionalInteger(2, limits.folds, {
      label: 'Folds',
      help: 'Cross-validation: all samples after the first buffer take turns as the test, in blocks or by recording.',
      unset: 'none',
    }),
  },
  anObject,
)

const axis = z.strictObject(
  {
    parameter: z.string(expecting('the path of a numeric setting, such as "device.a1"')),
    from: numberBetween().optional(),
    to: numberBetween().optional(),
    steps: integerBetween(1, limits.axisValues).optional(),
    scale: z.literal(['linear', 'log'], expecting('"linear" or "log"')).optional(),
    values: z
      .array(numberBetween(), expecting(`a list of 1 to ${limits.axisValues} numbers`))
      .min(1)
      .max(limits.axisValues)
      .optional(),
  },
  anObject,
)

const measureLabels = Object.fromEntries(
  Object.entries(measureKinds).map(([key, { label }]) => [key, label]),
) as Record<Measure, string>

export const studySchema = z.strictObject(
  {
    name: shortText.default('Untitled study'),
    notes: z.string(expecting('text of up to 20,000 characters')).max(20_000).optional(),
    task: taskRegistry.schema,
    device: deviceRegistry.schema,
    input: input.prefault({}),
    network: networkSchema.prefault({}),
    readout: readout.prefault({}),
    split: split.prefault({}),
    search: searchSchema.prefault({}),
    realisations: integerSetting(200, {
      label: 'Masks',
      help: 'How many random masks are trained at each point.',
      min: 1,
      max: limits.realisations,
    }),
    seed: integerSetting(1, {
      label: 'Seed',
      help: 'Fixes the series, the masks and the noise.',
      min: 0,
      max: 2 ** 32 - 1,
    }),
    baselines: choicesSetting(baselines, {
      label: 'Baselines',
      help: 'Scored beside the device, on the same data and masks.',
    }),
    historyLength: optionalInteger(1, limits.inputs, {
      label: 'Past inputs',
      help: 'How many the baseline "Line through past inputs" has, the present one included.',
      unset: 'as many as help',
    }),
    measures: choicesSetting(measureLabels, {
      label: 'Measures',
      help: 'Recorded for each mask, beside its scores.',
    }),
    sweep: z
      .array(axis, expecting(`a list of up to ${limits.sweepAxes} axes`))
      .max(limits.sweepAxes)
      .default([]),
    figure: figureSettingsSchema.default({}),
  },
  anObject,
)

/** A study with every default filled in. */
export type Study = z.output<typeof studySchema>
/** A study as the user wrote it, not yet checked. */
export type StudyDraft = Record<string, unknown>
export type AxisSettings = z.output<typeof axis>

/** The part of a study that decides its scores. */
export function settingsOf(study: Study): Omit<Study, 'name' | 'notes' | 'figure'> {
  const settings = Object.entries(study).filter(([key]) => !['name', 'notes', 'figure'].includes(key))
  return Object.fromEntries(settings) as Study
}

const FINDINGS = [
  ...['findings', 'verdict', 'statements', 'doubts'].map((key) => `device.evidence.${key}`),
  'device.played',
  'device.alignment',
]

/** What a fit or a recording says of itself changes no score, and a later release may say more of the very same one. */
export const withoutFindings = (study: Study): Study =>
  FINDINGS.reduce(
    (at, path) => (valueAt(at, path) === undefined ? at : withValue(at, path, undefined)),
    study,
  )

export function hasSameSettings(a: Study, b: Study): boolean {
  return JSON.stringify(settingsOf(withoutFindings(a))) === JSON.stringify(settingsOf(withoutFindings(b)))
}
