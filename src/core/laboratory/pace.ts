// Whether the duration of a step matters to a model, and in which unit it is.
import type { DeviceModel } from '../devices/device-model'
import { type Device, equationsOf } from '../devices/registry'

export const timeUnitOf = (device: Device) =>
  'timeUnit' in device ? device.timeUnit : equationsOf(device)?.units?.time

export const dependsOnTime = (model?: DeviceModel) =>
  model?.measurement !== undefined && Boolean(model.playTimed ?? model.timeConstant)
