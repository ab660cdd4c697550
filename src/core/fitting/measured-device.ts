// Fits a measured device: compares the models, takes the one that is asked for, and fills in the device's settings.
import { applicable, keepRecent, mean, valueAt, width } from '../base'
import { requireTable } from '../data/file-settings'
import type { DataTable } from '../data/table'
import type { Finding } from '../devices/evidence'
import { holdsItsFit } from '../devices/measured'
import type { MeasuredDevice } from '../devices/measured-settings'
import { buildModel } from '../devices/registry'
import { chooseColumns } from '../measurements/columns'
import { type Measurements, type ReadingSettings, readMeasurements } from '../measurements/read-measurements'
import { requireUsable } from '../measurements/usable'
import { pickModel, reviewChoice } from './choose'
import { compareModels, type Comparison, trialOf } from './compare'
import type { Fitter } from './fitter'
import type { Edits } from './model'
import { modelNamed } from './models/registry'
import { withGivenBranches } from './models/two-branch/corrections'
import { reviewLoop } from './models/two-branch/findings'
import { twoBranch } from './models/two-branch/model'
import { type FitResult, reviewEvidence } from './result'
import { findLagInstead, findRivals, measureMisfit, storeFit } from './rivals'
import { recordEvidence, sentencesOf } from './sentences/findings'
import { describeMeasured } from './sentences/methods'

/** A measured device as the user wrote it, with no defaults. */
export type LoopSettings = ReadingSettings & Edits & Pick<MeasuredDevice, 'driveUnit'>

/** The measurements, and the settings that say how they were read. */
function read(given: LoopSettings, table: DataTable) {
  const measurements = readMeasurements(given, table)
  const [{ drive, response }, otherReading] = [measurements.columns, chooseColumns(given, table).at(1)]
  const { units, magnitude } = measurements
  const driveUnit = given.driveUnit ?? units.drive
  return {
    measurements,
    reading: { drive, response, otherReading, units, driveUnit, magnitude },
  }
}

/** Two branches, with no comparison: what a study that names no model has. */
export function fitBranchesAlone(given: LoopSettings, table: DataTable) {
  const { measurements, reading } = read(given, table)
  requireUsable(measurements.traces)
  const fit = twoBranch.refine!(measurements, given)
  return {
    fit,
    measurements,
    settings: { ...reading, ...fit.model },
    findings: [...measurements.findings, ...reviewLoop(fit)],
  }
}

const BRANCH_EDITS = ['thresholdLow', 'thresholdHigh', 'correction1', 'correction2', 'branch1', 'branch2']
const recentComparisons = keepRecent<Measurements, Comparison>(2)

export function fitMeasured(given: LoopSettings, table: DataTable): FitResult<Partial<MeasuredDevice>> {
  const { measurements, reading } = read(given, table)
  const { columns, range: driveRange } = measurements
  const compare = () => compareModels(measurements, given.lag)
  const comparison = recentComparisons(measurements, given.lag ?? null, compare)
  const { trials, training } = comparison
  const model = modelNamed(given.model === 'auto' ? pickModel(comparison).model : given.model)
  const trial = trialOf(comparison, model)
  const lag = given.lag ?? (trial?.timeConstant || undefined)
  const refined = model.refine?.(measurements, { ...given, lag })
  const parameters = refined ?? trial?.parameters ?? model.fit(training)
  const noise = comparison.noise.deviation
  const lagInstead = trial && findLagInstead(trial, comparison)
  // The comparison judged the branches as they were fitted, so it cannot vouch for edited ones.
  const isEdited = model === twoBranch && BRANCH_EDITS.some((key) => valueAt(given, key) !== undefined)
  const findings = applicable<Finding>([
    ...measurements.findings,
    ...reviewChoice(model, comparison),
    ...reviewEvidence(model.id, comparison),
    lagInstead && { code: 'lag-explains', error: lagInstead.error },
    isEdited && { code: 'edited' },
    ...(model.review?.(parameters, { ...training, folds: trial?.folds ?? [], noise }) ?? []),
    lag && { code: 'time-constant', value: lag, column: String(columns.time), unit: reading.units.time },
  ])
  const settings = {
    ...reading,
    ...storeFit(model, parameters, measurements),
    lag,
    time: columns.time,
    timeUnit: reading.units.time,
    evidence: {
      heldOutError: isEdited ? undefined : trial?.error,
      noise: +noise.toPrecision(3),
      misfit: trial && measureMisfit(trial, comparison),
      ...recordEvidence(findings, ['statement']),
    },
    rivals: trial && findRivals(trial, comparison, measurements, lagInstead),
  }
  return { chosen: model.id, trials, noise, driveRange, findings, settings }
}

function fitOpenSettings(device: MeasuredDevice, isGiven: (path: string) => boolean, table?: DataTable) {
  if (device.model !== 'auto' && holdsItsFit(device)) return {}
  const own = (key: 'thresholdLow' | 'thresholdHigh') => (isGiven(`device.${key}`) ? device[key] : undefined)
  const given = { ...device, thresholdLow: own('thresholdLow'), thresholdHigh: own('thresholdHigh') }
  return (device.model ? fitMeasured : fitBranchesAlone)(given, requireTable(table, 'device.file')).settings
}

/** Fits what the study does not give, and by default drives the device across its whole measured range. */
export const measuredFitter: Fitter<MeasuredDevice> = {
  fitSettings({ device: given }, isGiven, { table, reach }) {
    const device = withGivenBranches({ ...given, ...fitOpenSettings(given, isGiven, table) }, given)
    const range = buildModel(device)!.measurement!.driveRange
    const drive = { 'input.gain': width(range) / 2 / reach, 'input.offset': mean(range) }
    return { device, ...Object.fromEntries(Object.entries(drive).filter(([path]) => !isGiven(path))) }
  },
  findFitDoubts: ({ device }, { table }) =>
    device.evidence?.doubts ??
    (table && device.branch1 ? sentencesOf(fitBranchesAlone(device, table).findings, ['doubt']) : []),
  describe: describeMeasured,
}
