import type { z } from 'zod'
import type { DeviceKind, Model } from './device-kind'
import { measured, measuredSchema } from './measured'
import { polynomial, polynomialSchema } from './polynomial'
import { preisach, preisachSchema } from './preisach'
import { recorded, recordedSchema } from './recorded'
import { saturating, saturatingSchema } from './saturating'
import { twoBranch, twoBranchSchema } from './two-branch'

export const deviceSchemas = [
  twoBranchSchema,
  polynomialSchema,
  saturatingSchema,
  preisachSchema,
  measuredSchema,
  recordedSchema,
] as const
export const deviceKinds = {
  'two-branch': twoBranch,
  polynomial,
  tanh: saturating,
  preisach,
  measured,
  recorded,
}

export type Device = z.output<(typeof deviceSchemas)[number]>

export function deviceKindOf(device: Device): DeviceKind<Device> {
  return deviceKinds[device.kind]
}

/** Nothing for recorded responses. */
export function modelOf(device: Device): Model | undefined {
  return deviceKindOf(device).model?.(device)
}
