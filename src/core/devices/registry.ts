import type { z } from 'zod'
import { createRegistry, type KindSchema } from '../base'
import type { DeviceKind } from './device-kind'
import type { DeviceModel } from './device-model'
import { deviceKinds } from './kinds'

export const deviceRegistry = createRegistry(deviceKinds)

export type Device = z.output<typeof deviceRegistry.schema>

export function deviceKindOf(device: Device): DeviceKind<KindSchema, Device> {
  return deviceRegistry.named(device.kind)
}

/** Nothing for recorded responses. Give the study's `stepDuration` if the model is to be driven. */
export function buildModel(device: Device, stepDuration?: number): DeviceModel | undefined {
  return deviceKindOf(device).model?.(device, stepDuration)
}

export function driveUnitOf(device: Device): string | undefined {
  if ('origin' in device) return device.origin?.driveUnit
  return 'driveUnit' in device ? device.driveUnit : equationsOf(device)?.units?.drive
}

export const equationsOf = (device: Device) => ('update' in device ? device : undefined)

export const recordedOf = (device: Device) => ('rowsPerStep' in device ? device : undefined)

export const playedDriveOf = (device: Device) => recordedOf(device)?.played

/** Whether a sweep leaves out the points whose drive could leave the measured range. */
export const skipsPoints = (device: Device) => buildModel(device)?.measurement?.isSkippedBeyond === true
