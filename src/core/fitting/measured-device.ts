import { mean, width } from '../base'
import { requireTable } from '../data/file-settings'
import type { Thresholds } from '../devices/device-model'
import { type MeasuredDevice, measuredRange } from '../devices/measured'
import { correctGivenBranch } from './corrections'
import type { Fitter } from './fitter'
import { fitMeasuredLoop } from './from-table'

/** Fits what the study does not give, and by default drives the device across its whole measured range. */
export const measuredFitter: Fitter<MeasuredDevice> = {
  fitSettings({ device }, isGiven, { table, reach }) {
    const given = (key: keyof Thresholds) => (isGiven(`device.${key}`) ? device[key] : undefined)
    const thresholds = { thresholdLow: given('thresholdLow'), thresholdHigh: given('thresholdHigh') }
    const { branch1, branch2, correction1, correction2 } = device
    const fitted =
      branch1 && branch2
        ? device
        : {
            ...device,
            ...fitMeasuredLoop({ ...device, ...thresholds }, requireTable(table, 'device.file')).settings,
          }
    const range = measuredRange({ branch1: branch1 ?? fitted.branch1, branch2: branch2 ?? fitted.branch2 })
    const drive = { 'input.gain': width(range) / 2 / reach, 'input.offset': mean(range) }
    return {
      device: {
        ...fitted,
        branch1: correctGivenBranch(device, 1, range) ?? fitted.branch1,
        branch2: correctGivenBranch(device, 2, range) ?? fitted.branch2,
        included: (correction1 ?? correction2) && { correction1, correction2 },
      },
      ...Object.fromEntries(Object.entries(drive).filter(([path]) => !isGiven(path))),
    }
  },
  findFitDoubts: ({ device }, { table }) => (table ? fitMeasuredLoop(device, table).fit.doubts : []),
}
