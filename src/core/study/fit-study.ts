import { mean, refuse, valueAt, width, withValue } from '../base'
import { requireTable, type StudyData } from '../data/file-settings'
import { blamingTransposed } from '../data/transpose'
import { equationsOf } from '../devices/registry'
import { fitEquationsDevice } from '../fitting/equations/equations-device'
import { resolveStudy } from './resolve'
import type { StudyDraft } from './schema'
import { inputReachOf } from './shape'

/** The draft with its equations fitted to its files. A drive that it leaves open is made to suit the measurements. */
export function fitStudy(draft: StudyDraft, data: StudyData): StudyDraft {
  const study = resolveStudy(draft, data)
  const device =
    equationsOf(study.device) ??
    refuse(
      'device.kind',
      'Only equations have parameters to fit. Use "equations", or fit a measured device with "hyslab loop".',
    )
  const table = requireTable(data.device, 'device.file')
  const fitted = blamingTransposed(data, () => fitEquationsDevice(device, table, study.input.stepDuration))
  const { driveRange, rowDuration } = fitted.evidence
  const drive = Object.entries({
    'input.gain': +(width(driveRange) / 2 / inputReachOf(study)).toPrecision(4),
    'input.offset': +mean(driveRange).toPrecision(4),
    'input.stepDuration': rowDuration,
  }).filter(([path]) => valueAt(draft, path) === undefined)
  const changes = [
    ...Object.entries(fitted).map(([key, value]) => [`device.${key}`, value] as const),
    ...drive,
  ]
  return changes.reduce((at, [path, value]) => withValue(at, path, value), draft)
}
