import crc32 from 'crc-32'
import type { EquationsDevice } from './settings'
import type { Equations } from './translate'

/** The same for equations that differ only in their spaces, or in the order of their names. */
export function fingerprintOf({ parameters, state, update, response }: Equations): number {
  const sorted = [parameters, state, update].map((record) => Object.entries(record).map(String).sort())
  return crc32.str(JSON.stringify([sorted, response]).replaceAll(' ', ''))
}

/** Whether the equations and their values are still those that the fit gave. */
export const isAsFitted = (device: EquationsDevice) => device.evidence?.fingerprint === fingerprintOf(device)
