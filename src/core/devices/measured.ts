import { z } from 'zod'
import {
  anObject,
  choiceSetting,
  expecting,
  extentOf,
  numberBetween,
  type Range,
  shortText,
  trueOrFalse,
} from '../base'
import { columnSetting, fileSetting } from '../data/file-settings'
import { importSettingsSchema } from '../data/import-settings'
import { type Curve, tabulateCurve } from './curve'
import { defineDevice } from './device-kind'
import type { Measurement } from './device-model'
import { branchModel, findThresholdProblems, switchingSettings } from './switching'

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

const schema = z.strictObject({
  kind: z.literal('measured'),
  file: fileSetting('Loop file', 'A sweep of the drive up and down, with the response.').optional,
  import: importSettingsSchema.optional(),
  drive: columnSetting('Drive column', 'What was swept.'),
  response: columnSetting('Response column', 'What was measured.'),
  /** Whether the response was stored without its sign. */
  magnitude: trueOrFalse.optional(),
  /** Added to a fitted branch, at even steps across the measured range. */
  correction1: correction,
  correction2: correction,
  /** When both are given, nothing is fitted. */
  branch1: curve.optional(),
  branch2: curve.optional(),
  /** The corrections that the branches above already hold, so that none is added twice. */
  included: z.strictObject({ correction1: correction, correction2: correction }, anObject).optional(),
  driveUnit: shortText.optional(),
  ...switchingSettings,
  beyondRange: choiceSetting(['hold', 'skip'], {
    label: 'Beyond the data',
    help: 'Where the drive can leave the measured range: hold the last response, or skip that sweep point.',
  }),
})

export type MeasuredDevice = z.output<typeof schema>

type FittedBranches = Pick<MeasuredDevice, 'branch1' | 'branch2'>

function extentOfBranches({ branch1, branch2 }: FittedBranches, key: keyof Curve): Range {
  return extentOf([...(branch1?.[key] ?? []), ...(branch2?.[key] ?? [])])
}

export const measuredRange = (device: FittedBranches) => extentOfBranches(device, 'drive')

/** Maps the branches onto [−1, 1]. Ridge would punish a response in amperes, and spare the same one in microamperes. */
export function responseScale(device: FittedBranches): Measurement['responseScale'] {
  const [least, most] = extentOfBranches(device, 'response')
  return { centre: (least + most) / 2, halfRange: (most - least) / 2 || 1 }
}

export const measured = defineDevice({
  schema,
  label: 'Measured loop',
  help: 'Two branches fitted to your own sweep. A major loop says nothing of minor loops or of rate effects.',
  defaults: {
    'device.thresholdLow': undefined,
    'device.thresholdHigh': undefined,
    'input.gain': undefined,
    'input.offset': undefined,
  },
  readsLoop: true,
  findProblems: findThresholdProblems,

  model(device) {
    // Resolving a study fits the branches that it does not give.
    const [first, second] = ([device.branch1, device.branch2] as Curve[]).map(tabulateCurve)
    return {
      ...branchModel(device, (branch, v) => (branch === 1 ? first(v) : second(v))),
      measurement: {
        driveRange: measuredRange(device),
        isSkippedBeyond: device.beyondRange === 'skip',
        responseScale: responseScale(device),
        names: { drive: device.drive?.toString(), response: device.response?.toString() },
      },
    }
  },
})
