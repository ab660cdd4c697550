import { applicable } from '../base'
import { buildModel, recordedOf } from '../devices/registry'
import { idsOf, type Metric } from '../tasks/metric'
import { metricsOf, taskKindOf } from '../tasks/registry'
import { CHOSEN_HISTORY, CHOSEN_RIDGE, measureKinds, type Measure } from './measures'
import { playedOwnInput } from './own-input'
import { RANGE_ENDS, referenceId, referenceNames, type Reference, type Uncertainty } from './references'
import type { Study } from './schema'
import { axesOf, listCorners, type Axis } from './sweep'

/** A metric of a run. Those of a baseline, of the validation section or of an uncertainty say which they belong to. */
export interface RunMetric extends Metric {
  reference?: Reference | Uncertainty
  /** A measure that the device lacks the thresholds for. It keeps its column, and is never drawn. */
  isMeaningless?: boolean
}

/** The shape of a run's scores, with one row per training. */
export interface ScoreColumns {
  axes: Axis[]
  metrics: RunMetric[]
  columns: string[]
}

export function referencesOf({ baselines, search }: Study): Reference[] {
  return search.pick === 'nothing' ? baselines : [...baselines, 'validation']
}

/** Where there was no mask, the linear device is no more than the input. */
export const nameOfReference = (reference: Reference, study: Study) =>
  reference === 'linear' && playedOwnInput(study) ? 'The input alone' : referenceNames[reference]

export const hasRange = ({ measures }: Study) => measures.includes('range')

/** A task that is not scored from its outputs has nothing to resample. */
export const hasStandardError = ({ measures, task }: Study) =>
  measures.includes('standardError') && !taskKindOf(task).score

/** The one score of a recording, or its picked one, is given an error bar even without that measure. */
export const showsStandardError = (study: Study) =>
  hasStandardError(study) ||
  (recordedOf(study.device) !== undefined &&
    !taskKindOf(study.task).score &&
    (study.sweep.length === 0 || study.search.pick !== 'nothing'))

export const choosesRidge = ({ readout }: Study) => readout.ridgeChoice === 'validation'

export function isMeaningless(measure: Measure, { device }: Study): boolean {
  return measureKinds[measure].needsBranches && !buildModel(device)?.branches
}

/** The device's own metrics, then those of each baseline and of the range, then the other measures, the standard errors, the choices, and those of the validation. */
export function listMetrics(study: Study): RunMetric[] {
  const own = metricsOf(study.task)
  const repeatedFor = (reference: Reference | Uncertainty) =>
    own.map((metric) => ({ ...metric, id: referenceId(reference, metric.id), reference }))
  return [
    ...own,
    ...study.baselines.flatMap(repeatedFor),
    ...(hasRange(study) ? RANGE_ENDS.flatMap(repeatedFor) : []),
    ...study.measures.flatMap((measure) =>
      measureKinds[measure].metrics.map((metric) => ({
        ...metric,
        isMeaningless: isMeaningless(measure, study),
      })),
    ),
    ...(hasStandardError(study) ? repeatedFor('se') : []),
    ...applicable([
      choosesRidge(study) && CHOSEN_RIDGE,
      study.baselines.includes('history') && CHOSEN_HISTORY,
    ]),
    ...(study.search.pick === 'nothing' ? [] : repeatedFor('validation')),
  ]
}

export function listScoreColumns(study: Study): ScoreColumns {
  const axes = axesOf(study)
  // A sweep over the highest order changes the metrics; the longest list holds all the others.
  const [metrics] = listCorners(study)
    .map(listMetrics)
    .sort((a, b) => b.length - a.length)
  const swept = axes.map(({ parameter }) => parameter)
  return { axes, metrics, columns: [...swept, 'point', 'realisation', ...idsOf(metrics), 'svd'] }
}
