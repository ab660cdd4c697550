import { refuse, valueAt, width, withValues } from '../base'
import { asFileKeys, requireTable, type StudyData } from '../data/file-settings'
import type { ImportSettings } from '../data/import-settings'
import type { DataTable } from '../data/table'
import { withTransposeAdvice } from '../data/transpose'
import { equationsOf } from '../devices/registry'
import { fitEquations } from '../fitting/equations-device'
import { unitsOf } from '../fitting/replay'
import { summariseFit } from '../fitting/result'
import { listFittedValues } from '../fitting/sentences/values'
import type { ColumnChoice } from '../measurements/columns'
import { findNamed } from '../measurements/same-columns'
import { studiesFromFit } from './fitted-studies'
import { parseStudy } from './parse'
import { resolveStudy } from './resolve'
import type { StudyDraft } from './schema'

interface NewFiles {
  names: string[]
  table: DataTable
  settings?: ImportSettings
  columns: ColumnChoice
}

/**
 * The draft with other measurements. What it said of its `earlier` ones does not hold for these, apart from columns of
 * the same names, and the units of its parameters.
 */
export function withMeasurements(
  draft: StudyDraft,
  earlier: DataTable | undefined,
  { names, table, settings = {}, columns }: NewFiles,
): StudyDraft {
  const { file, moreFiles } = asFileKeys(names)
  const known = (key: string) => findNamed(table, valueAt(draft, `device.${key}`))
  return withValues(draft, {
    'device.file': file,
    'device.moreFiles': moreFiles,
    'device.import': Object.values(settings).some((value) => value !== undefined) ? settings : undefined,
    'device.driveColumn': columns.drive ?? known('driveColumn'),
    'device.responseColumn': columns.response ?? known('responseColumn'),
    'device.timeColumn': columns.time ?? known('timeColumn'),
    ...(valueAt(draft, 'device.evidence') !== undefined && {
      'device.magnitude': undefined,
      'device.units': unitsOf(parseStudy(draft).device, earlier),
    }),
  })
}

/** Fits a draft's equations to its files. */
export function fitStudy(draft: StudyDraft, data: StudyData) {
  const { device, input } = resolveStudy(draft, data)
  const equations =
    equationsOf(device) ??
    refuse(
      'device.kind',
      'Only equations have parameters to fit. Use "equations", or fit a measured device with "hyslab loop".',
    )
  const table = requireTable(data.device, 'device.file')
  const result = withTransposeAdvice(data, () => fitEquations(equations, table, input.stepDuration))
  const { rowDuration, responseRange, uncertainties } = result.settings.evidence
  const summary = summariseFit(result, width(responseRange) / 2)
  const [study] = studiesFromFit(draft, { ...result, rowDuration, readoutNoise: summary.noise })
  return { study, values: listFittedValues(result.settings), summary: { ...summary, uncertainties } }
}
