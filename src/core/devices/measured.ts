import { z } from 'zod'
import { columnSetting, fileSetting, requireTable } from '../data/file-settings'
import { importSettingsSchema } from '../data/import-settings'
import { fitMeasuredLoop } from '../loops/from-table'
import { curveLookup, type Curve } from '../loops/model'
import { choiceSetting, expecting, numberBetween } from '../study/setting'
import type { DeviceKind } from './device-kind'
import { loopAround, switchingSettings, twoStateModel } from './switching'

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
const text = z.string(expecting('text of up to 200 characters')).max(200).optional()

export const measuredSchema = z.strictObject({
  kind: z.literal('measured'),
  file: fileSetting('Loop file', 'A sweep of the drive up and down, with the response.').optional,
  import: importSettingsSchema.optional(),
  drive: columnSetting('Drive column', 'What was swept.'),
  response: columnSetting('Response column', 'What was measured.'),
  /** Whether the response was stored without its sign. */
  magnitude: z.boolean(expecting('true or false')).optional(),
  /** Added to a fitted branch, at even steps across the measured range. */
  correction1: correction,
  correction2: correction,
  /** When both are given, nothing is fitted. */
  branch1: curve.optional(),
  branch2: curve.optional(),
  driveUnit: text,
  ...switchingSettings,
  beyondRange: choiceSetting(['hold', 'skip'], {
    label: 'Beyond the data',
    help: 'Where the drive can leave the measured range: hold the last response, or skip that sweep point.',
  }),
})

export type MeasuredDevice = z.output<typeof measuredSchema>

export function measuredRange({
  branch1,
  branch2,
}: Pick<MeasuredDevice, 'branch1' | 'branch2'>): [number, number] {
  const drives = [...(branch1?.drive ?? []), ...(branch2?.drive ?? [])]
  return [Math.min(...drives), Math.max(...drives)]
}

/** Maps the branches onto [−1, 1]. Ridge would punish a response in amperes, and spare the same one in microamperes. */
export function responseScale({ branch1, branch2 }: Pick<MeasuredDevice, 'branch1' | 'branch2'>) {
  const responses = [...(branch1?.response ?? []), ...(branch2?.response ?? [])]
  const [least, most] = [Math.min(...responses), Math.max(...responses)]
  return { centre: (least + most) / 2, halfRange: (most - least) / 2 || 1 }
}

export const measured: DeviceKind<MeasuredDevice> = {
  label: 'Measured loop',
  help: 'Two branches fitted to your own sweep. A major loop says nothing of minor loops or of rate effects.',
  defaults: Object.fromEntries(
    ['device.thresholdLow', 'device.thresholdHigh', 'input.gain', 'input.offset'].map((path) => [
      path,
      undefined,
    ]),
  ),

  model(device) {
    const curves = [device.branch1, device.branch2] as Curve[]
    const [first, second] = curves.map(curveLookup)
    const range = measuredRange(device)
    const loop = loopAround(device, (branch, v) => (branch === 1 ? first(v) : second(v)))
    const names = {
      drive: String(device.drive ?? loop.names.drive),
      response: String(device.response ?? loop.names.response),
    }
    return {
      ...twoStateModel({ ...loop, range, names }),
      normalise: responseScale(device),
      scoredRange: device.beyondRange === 'skip' ? range : undefined,
    }
  },

  fitToData({ device }, isGiven, table, reach) {
    const given = (key: 'thresholdLow' | 'thresholdHigh') =>
      isGiven(`device.${key}`) ? device[key] : undefined
    const thresholds = { thresholdLow: given('thresholdLow'), thresholdHigh: given('thresholdHigh') }
    const fitted =
      device.branch1 && device.branch2
        ? {}
        : fitMeasuredLoop({ ...device, ...thresholds }, requireTable(table, 'device.file')).settings
    const [low, high] = measuredRange({ ...device, ...fitted })
    const drive = { 'input.gain': (high - low) / 2 / reach, 'input.offset': (low + high) / 2 }
    return {
      device: { ...device, ...fitted },
      ...Object.fromEntries(Object.entries(drive).filter(([path]) => !isGiven(path))),
    }
  },
}
