// Checks of what was guessed about the files of a measured device.
import type { MeasuredDevice } from '../../devices/measured-settings'
import { deviceKindOf } from '../../devices/registry'
import { describeTwoReadings } from '../../fitting/measurements/columns'
import { describeUnused, listCycles } from '../../fitting/measurements/cycles'
import type { Study } from '../../study/schema'
import type { Check } from './check'

function readingOf({ device }: Study) {
  const settings: Partial<MeasuredDevice> = deviceKindOf(device).readsLoop ? (device as object) : {}
  const { drive, response } = settings
  return {
    ...settings,
    columns: typeof drive === 'string' && typeof response === 'string' ? { drive, response } : undefined,
  }
}

export const twoReadings: Check = ({ study }) => {
  const { columns, otherReading } = readingOf(study)
  return columns && otherReading ? [describeTwoReadings(columns, otherReading)] : []
}

export const unusedSweeps: Check = ({ study, series }) => {
  const { columns, cycles, model } = readingOf(study)
  const table = series?.data.device
  const message =
    columns && table && cycles === undefined && describeUnused(listCycles({ model }, table, columns))
  return message ? [message] : []
}
