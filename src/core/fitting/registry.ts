import type { Device } from '../devices/registry'
import type { Fitter } from './fitter'
import { measuredFitter } from './measured-device'
import { recordedFitter } from './recorded-device'

const fitters: { [K in Device['kind']]?: Fitter<Extract<Device, { kind: K }>> } = {
  measured: measuredFitter,
  recorded: recordedFitter,
}

export function fitterOf(device: Device): Fitter<Device> | undefined {
  return fitters[device.kind]
}
