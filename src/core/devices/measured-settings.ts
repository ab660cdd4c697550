// The settings of a measured device, and what a fit keeps in them.
import { z } from 'zod'
import { anObject, choiceSetting, described, expecting, numberBetween, shortText } from '../base'
import { columnSetting, fileSetting, sweepFileSettings } from '../data/file-settings'
import { MOST_TERMS } from './dynamic'
import { equationSettings, measuredRanges } from './equations/settings'
import { columnPair, evidenceSchema, fitSettings } from './evidence'
import { switchingSettings } from './switching'

const MOST_KNOTS = 10_000
const numbers = z
  .array(z.number(expecting('a number')), expecting(`a list of up to ${MOST_KNOTS} numbers`))
  .max(MOST_KNOTS)
const curve = z
  .strictObject(
    { drive: numbers, response: numbers },
    expecting('an object with the lists "drive" and "response"'),
  )
  .refine(
    ({ drive, response }) =>
      drive.length > 1 &&
      drive.length === response.length &&
      drive.every((v, i) => i === 0 || v > drive[i - 1]),
    'Give two or more rising drives, and as many responses.',
  )
const correction = z
  .array(numberBetween(), expecting('a list of 2 to 100 numbers'))
  .min(2)
  .max(100)
  .optional()

const NOT_WHOLE = 'This is not a whole fit. Remove it, and it is fitted again.'
const heights = z.array(numberBetween(), expecting('a list of 1 to 200 numbers')).min(1).max(200)
const otherFilling = z
  .strictObject({ level: numberBetween(), heights: z.array(heights, expecting('a list of lists')) }, anObject)
  .optional()
const operator = z.strictObject(
  {
    radius: numberBetween(0, 1),
    spacing: numberBetween(1e-3, 2),
    heights,
    radii: z.array(numberBetween(0, 1), expecting('a list of 1 to 10 radii')).min(1).max(10).optional(),
  },
  anObject,
)
const preisach = z
  .strictObject(
    {
      range: z.tuple([numberBetween(), numberBetween()], expecting('two numbers')),
      level: numberBetween(),
      operators: z.array(operator, expecting('a list of up to 100 operators')).max(100),
      alike: otherFilling,
      mixed: otherFilling,
    },
    anObject,
  )
  .refine(
    ({ range, operators, alike, mixed }) =>
      range[0] < range[1] &&
      [alike, mixed].every(
        (other) => !other || operators.every((own, r) => other.heights[r]?.length === own.heights.length),
      ),
    NOT_WHOLE,
  )

const series = z
  .array(numberBetween(-1e100, 1e100), expecting(`a list of 1 to ${MOST_TERMS} numbers`))
  .min(1)
  .max(MOST_TERMS)
const dynamicState = z.strictObject(
  {
    clock: z.literal(['time', 'travel'], expecting('"time" or "travel"')),
    logRate: series,
    target: series,
    gain: series,
  },
  anObject,
)
const dynamic = z
  .strictObject(
    {
      driveRange: measuredRanges.driveRange,
      rowDuration: numberBetween(0),
      base: series,
      states: z.array(dynamicState, expecting('a list of up to 10 states')).max(10),
    },
    anObject,
  )
  .refine(({ driveRange, rowDuration }) => driveRange[0] < driveRange[1] && rowDuration > 0, NOT_WHOLE)

/** When the keys that the model needs are given, nothing is fitted. */
const fits = {
  branch1: curve.optional(),
  branch2: curve.optional(),
  /** Around the loop of those two. Without it their whole range is taken, with the parts that the device never visits. */
  responseRange: measuredRanges.responseRange.optional(),
  preisach: preisach.optional(),
  curve: curve.optional(),
  dynamic: dynamic.optional(),
  /** The fit of any other model. */
  equations: z
    .strictObject({ model: shortText, ...equationSettings, ...measuredRanges }, anObject)
    .optional(),
}

/** The keys in which another fit differs from the device. */
const optionalNumber = numberBetween().optional()
const rival = z.strictObject(
  {
    model: shortText,
    ...fits,
    thresholdLow: optionalNumber,
    thresholdHigh: optionalNumber,
    lag: optionalNumber,
  },
  anObject,
)
export type Rival = z.output<typeof rival>

const { moreFiles, cycles, magnitude } = sweepFileSettings

export const measuredSchema = z.strictObject({
  kind: z.literal('measured'),
  file: fileSetting('Loop file', 'A sweep of the drive up and down, with the response.').optional,
  moreFiles,
  /** Recordings that were added to the fit. Their columns are the drive, the response and perhaps the time. */
  stepFiles: moreFiles,
  import: sweepFileSettings.import,
  drive: columnSetting('Drive column', 'What was swept.'),
  response: columnSetting('Response column', 'What was measured.'),
  time: columnSetting('Time column', 'Allows a lag to be fitted, if the drive was swept at several rates.'),
  /** `auto`, or the id of one of fitting/models/kinds.ts, which also gives the form its choices. */
  model: described(z.string(expecting('the name of a model')).optional(), {
    label: 'Model',
    help: 'By default two branches. Auto picks by the error on held-out data.',
    type: 'choice',
  }),
  cycles,
  magnitude,
  /** Added to a fitted branch, at even steps across the measured range. */
  correction1: correction,
  correction2: correction,
  ...fits,
  /** The corrections that the branches above already hold, so that none is added twice. */
  included: z.strictObject({ correction1: correction, correction2: correction }, anObject).optional(),
  /** Other fits that the measurements do not rule out. They give scores their plausible range. */
  rivals: z.array(rival, expecting('a list of up to 50 fits')).max(50).optional(),
  /** Early fits had only this rival, for a lone major loop. */
  alternative: preisach.optional(),
  filling: described(numberBetween(-1, 1).optional(), {
    label: 'Minor loops',
    help: 'If only a major loop was measured: from −1 for relays of like width to 1 for mixed widths.',
    unset: 'none',
    type: 'number',
  }),
  /** The time constant of devices/lag.ts. */
  lag: described(numberBetween(0).optional(), {
    label: 'Lag',
    symbol: 'τ',
    help: 'With which the device follows its drive, in the unit of the time column.',
    type: 'number',
    unset: 'none',
  }),
  evidence: evidenceSchema.optional(),
  /** Where the columns were guessed: another pair that was nearly as likely. */
  otherReading: columnPair.optional(),
  ...fitSettings,
  /** For labels. By default they are those of `units`. */
  driveUnit: shortText.optional(),
  timeUnit: shortText.optional(),
  ...switchingSettings,
  beyondRange: choiceSetting(['hold', 'skip'], {
    label: 'Beyond the data',
    help: 'Where the drive can leave the measured range: hold the last response, or skip that sweep point.',
  }),
})

export type MeasuredDevice = z.output<typeof measuredSchema>

/** The keys that a fit fills in. They must go when its data changes. */
export const FITTED_KEYS = [
  ...Object.keys(fits),
  'included',
  'rivals',
  'alternative',
  'evidence',
  'otherReading',
  'lag',
  'driveUnit',
  'timeUnit',
]
