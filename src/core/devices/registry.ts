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

/** Nothing for recorded responses. */
export function buildModel(device: Device): DeviceModel | undefined {
  return deviceKindOf(device).model?.(device)
}

export function driveUnitOf(device: Device): string | undefined {
  return 'driveUnit' in device ? device.driveUnit : undefined
}
