// Checks of what was guessed about the files of a measured device.
import type { MeasuredDevice } from '../../devices/measured-settings'
import { deviceKindOf } from '../../devices/registry'
import { inWords } from '../../fitting/sentences/findings'
import { findUnused, listCycles } from '../../measurements/cycles'
import type { Study } from '../../study/schema'
import type { Check } from './check'

function readingOf({ device }: Study) {
  const settings: Partial<MeasuredDevice> = deviceKindOf(device).readsLoop ? (device as object) : {}
  const { drive, response } = settings
  const columns = typeof drive === 'string' && typeof response === 'string' && { drive, response }
  return { ...settings, columns }
}

export const twoReadings: Check = ({ study }) => {
  const { columns: used, otherReading: other } = readingOf(study)
  return used && other && inWords({ code: 'two-readings', used, other }).message
}

export const unusedSweeps: Check = ({ study, series }) => {
  const { columns, cycles, model, stepFiles } = readingOf(study)
  const table = series?.data.device
  const unused =
    columns && table && cycles === undefined && findUnused(listCycles({ model, stepFiles }, table, columns))
  return unused && inWords(unused).message
}
