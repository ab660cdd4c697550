import type { z } from 'zod'
import type { DeviceKind } from './device-kind'
import { twoBranch, twoBranchSchema } from './two-branch'

export const deviceSchemas = [twoBranchSchema] as const
export const deviceKinds = { 'two-branch': twoBranch }

export type Device = z.output<(typeof deviceSchemas)[number]>

export function deviceKindOf(device: Device): DeviceKind<Device> {
  return deviceKinds[device.kind]
}
