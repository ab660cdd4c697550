import { requireTable } from '../data/file-settings'
import type { Thresholds } from '../devices/device-model'
import { measuredRange, type MeasuredDevice } from '../devices/measured'
import type { Fitter } from './fitter'
import { fitMeasuredLoop } from './from-table'

/** Fits the branches and thresholds, and by default drives the device across its whole measured range. */
export const measuredFitter: Fitter<MeasuredDevice> = {
  fitSettings({ device }, isGiven, table, reach) {
    const given = (key: keyof Thresholds) => (isGiven(`device.${key}`) ? device[key] : undefined)
    const thresholds = { thresholdLow: given('thresholdLow'), thresholdHigh: given('thresholdHigh') }
    const fitted =
      device.branch1 && device.branch2
        ? {}
        : fitMeasuredLoop({ ...device, ...thresholds }, requireTable(table, 'device.file')).settings
    const [low, high] = measuredRange({ ...device, ...fitted })
    const drive = { 'input.gain': (high - low) / 2 / reach, 'input.offset': (low + high) / 2 }
    return {
      device: { ...device, ...fitted },
      ...Object.fromEntries(Object.entries(drive).filter(([path]) => !isGiven(path))),
    }
  },
  findDoubts: (device, table) => fitMeasuredLoop(device, table).fit.doubts,
}
