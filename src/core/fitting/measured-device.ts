import { mean, width } from '../base'
import { requireTable } from '../data/file-settings'
import type { DataTable } from '../data/table'
import type { Thresholds } from '../devices/device-model'
import { measuredRange } from '../devices/measured'
import type { MeasuredDevice } from '../devices/measured-settings'
import { buildModel } from '../devices/registry'
import { correctGivenBranch } from './corrections'
import { fitModel } from './fit-model'
import type { Fitter } from './fitter'
import { fitMeasuredLoop, loadMeasurements } from './from-table'
import { replayFromBestStart } from './replay'

const isFitted = ({ model, branch1, branch2, curve, preisach }: MeasuredDevice) =>
  Boolean({ auto: false, 'two-branch': branch1 && branch2, curve, preisach }[model ?? 'two-branch'])

function fitOpenSettings(
  device: MeasuredDevice,
  isGiven: (path: string) => boolean,
  table: DataTable,
): MeasuredDevice {
  const given = (key: keyof Thresholds) => (isGiven(`device.${key}`) ? device[key] : undefined)
  const chosen = { ...device, thresholdLow: given('thresholdLow'), thresholdHigh: given('thresholdHigh') }
  // A study that names no model has two branches, and needs no comparison.
  return { ...device, ...(device.model ? fitModel : fitMeasuredLoop)(chosen, table).settings }
}

function withGivenBranches(fitted: MeasuredDevice, given: MeasuredDevice): MeasuredDevice {
  const { branch1 = fitted.branch1, branch2 = fitted.branch2, correction1, correction2 } = given
  const range = measuredRange({ branch1, branch2 })
  return {
    ...fitted,
    branch1: correctGivenBranch(given, 1, range) ?? branch1,
    branch2: correctGivenBranch(given, 2, range) ?? branch2,
    included: (correction1 ?? correction2) && { correction1, correction2 },
  }
}

/** Fits what the study does not give, and by default drives the device across its whole measured range. */
export const measuredFitter: Fitter<MeasuredDevice> = {
  fitSettings({ device: given }, isGiven, { table, reach }) {
    const fitted = isFitted(given)
      ? given
      : fitOpenSettings(given, isGiven, requireTable(table, 'device.file'))
    const device = withGivenBranches(fitted, given)
    const range = buildModel(device)!.measurement!.driveRange
    const drive = { 'input.gain': width(range) / 2 / reach, 'input.offset': mean(range) }
    return { device, ...Object.fromEntries(Object.entries(drive).filter(([path]) => !isGiven(path))) }
  },
  findFitDoubts: ({ device }, { table }) =>
    device.evidence?.doubts ?? (table && device.branch1 ? fitMeasuredLoop(device, table).fit.doubts : []),
  replayMeasurements({ device }, { table }) {
    const { traces } = loadMeasurements(device, requireTable(table, 'device.file'))
    const model = buildModel(device)!
    return { traces, predictions: traces.map((trace) => replayFromBestStart(model, trace)) }
  },
}
