// How long a step lasts: in seconds for a generator, and in the unit of its measurements for a model.
import { splitPrefix } from '../data/sheets/units'
import type { DeviceModel } from '../devices/device-model'
import type { Device } from '../devices/registry'

const SECONDS = new Map(Object.entries({ s: 1, sec: 1, secs: 1, second: 1, seconds: 1, min: 60, h: 3600 }))

/** Nothing for a unit that is not known to be a time. */
export function secondsIn(unit?: string | null): number | undefined {
  if (!unit) return undefined
  const { base, power } = splitPrefix(unit)
  return SECONDS.get(unit.toLowerCase()) ?? (base === 's' ? Number(`1e${power}`) : undefined)
}

export const timeUnitOf = (device: Device) => ('timeUnit' in device ? device.timeUnit : undefined)

export const dependsOnTime = (model?: DeviceModel) =>
  model?.measurement !== undefined && Boolean(model.playTimed ?? model.timeConstant)
