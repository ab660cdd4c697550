// Measurements → the settings of a measured device, for whichever model is asked for.
import { keepRecent, valueAt } from '../base'
import type { DataTable } from '../data/table'
import { modelNameOf } from '../devices/measured'
import type { FitEvidence, MeasuredDevice, ModelName } from '../devices/measured-settings'
import { compareModels, type Comparison } from './compare-models'
import {
  blamingDrive,
  fitMeasuredLoop,
  loadMeasurements,
  type LoopSettings,
  readingSettingsOf,
  withLag,
} from './from-table'
import { fitMeanCurve } from './loop-sides'
import { unitOfColumn } from './measurements/columns'
import type { Measurements } from './measurements/traces'
import { isPreisachPlausible, pickModel, weighEvidence } from './verdict'

const recentComparisons = keepRecent<Measurements, Comparison>(2)

const EDITS = ['thresholdLow', 'thresholdHigh', 'correction1', 'correction2', 'branch1', 'branch2']
const isEdited = (chosen: LoopSettings) => EDITS.some((key) => valueAt(chosen, key) !== undefined)

/** The comparison judged the branches as they were fitted, so it cannot vouch for edited ones. */
const beforeEdits = (evidence: FitEvidence): FitEvidence => ({
  ...evidence,
  heldOutError: undefined,
  statements: [...evidence.statements, 'Those errors are from before your edits.'],
})

/** `chosen` has only what the user gave. Gives the settings that the fit fills in. */
export function fitModel(chosen: LoopSettings, table: DataTable) {
  const measurements = loadMeasurements(chosen, table)
  const comparison = recentComparisons(measurements, chosen.lag ?? null, () =>
    blamingDrive(() => compareModels(measurements, chosen.lag)),
  )
  const model = chosen.model === 'auto' ? pickModel(comparison, measurements).model : modelNameOf(chosen)
  const lag = chosen.lag ?? (comparison.trials[model]?.lag || undefined)
  const { traces, range, columns } = measurements
  const evidence = weighEvidence(model, comparison, measurements)
  const fitters: Record<ModelName, () => Partial<MeasuredDevice>> = {
    curve: () => ({ curve: fitMeanCurve(withLag(traces, lag), range) }),
    preisach: () => ({ preisach: comparison.preisach }),
    'two-branch'() {
      const { settings, fit } = fitMeasuredLoop({ ...chosen, lag }, table)
      const doubts = [...evidence.doubts, ...fit.doubts]
      return { ...settings, evidence: { ...(isEdited(chosen) ? beforeEdits(evidence) : evidence), doubts } }
    },
  }
  const settings = {
    ...readingSettingsOf(measurements, chosen, table),
    model,
    lag,
    time: columns.time,
    timeUnit: columns.time && unitOfColumn(table, columns.time),
    evidence,
    alternative: isPreisachPlausible(model, comparison) ? comparison.preisach : undefined,
    ...fitters[model](),
  }
  return { settings: { ...settings, model }, measurements, noise: comparison.noise }
}
