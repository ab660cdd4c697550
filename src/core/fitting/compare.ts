// Cross-validates every model on the same folds of the same measurements.
import { extentOf, refuse, sum, unlessRefused } from '../base'
import { measureShape } from '../measurements/column-shape'
import type { Measurements } from '../measurements/read-measurements'
import { estimateNoise, type Noise } from '../measurements/readout-noise'
import { markSteps } from '../measurements/steps'
import { findSweeps } from '../measurements/sweeps'
import { joinReadings, readingRows, withLag } from '../measurements/traces'
import { requireUsable } from '../measurements/usable'
import { crossValidate, measureError } from './cross-validate'
import { planHoldOut } from './hold-out'
import type { FitModel, Training, Trial } from './model'
import { models } from './models/kinds'
import { withoutLeadIn } from './starts'

export interface Comparison {
  training: Training
  /** From the simplest model up. One that cannot be fitted to these measurements is absent. */
  trials: Trial[]
  noise: Noise
  /** The noise as an NRMSE, which no model can beat. It is 0 if the noise cannot be told from a misfit. */
  noiseError: number
  readings: number
}

export const trialOf = <P>({ trials }: Comparison, model: FitModel<P>) =>
  trials.find((trial) => trial.model === model) as Trial<P> | undefined

/** What every model is fitted to. `timeConstant` is the user's own. Without one, it is fitted. */
export function prepareTraining({ traces: all, range }: Measurements, timeConstant?: number): Training {
  const steps = all.map(markSteps)
  const traces = all.map((trace, t) => withoutLeadIn(trace, steps[t]))
  return { traces, range, holdOut: planHoldOut(traces, range, steps), timeConstant }
}

/** What a model leaves with so many times the least error is its misfit, and says nothing of the noise. */
const FAR_BEHIND = 5

/** Takes the noise from the repeats, and from what the trials leave. */
export function toComparison(training: Training, trials: Trial[]): Comparison {
  const { traces, holdOut } = training
  const [least] = extentOf(trials.map(({ error }) => error))
  const close = trials.filter(({ error }) => !(error > FAR_BEHIND * least))
  const predictions = close.map(({ model, parameters, timeConstant, heldOut }) => {
    const fitted = model.predict(parameters, model.timeConstantOf ? traces : withLag(traces, timeConstant))
    return {
      fitted,
      heldOut: heldOut.map((own, t) => own.map((y, k) => (Number.isNaN(y) ? fitted[t][k] : y))),
    }
  })
  const noise = estimateNoise(traces, holdOut.steps, predictions)
  const offByNoise = traces.map(({ response }) => response.map((value) => value + noise.deviation))
  const noiseError = noise.isUpperLimit
    ? 0
    : measureError(traces, offByNoise, (t, k) => holdOut.folds[t][k] >= 0)
  return {
    training,
    trials,
    noise,
    noiseError,
    readings: sum(traces.map((trace) => readingRows(trace).length)),
  }
}

/** With this NRMSE, a model explains a fifth of the variance. A response that does no better is unrelated to a drive that does not look applied. */
const UNRELATED = 0.9
/** Pulses that grow in even steps have this regularity, though they trace no loop. */
const REGULAR = 0.4

const looksApplied = (drive: Float64Array) =>
  findSweeps(drive).length > 0 || measureShape(drive).regularity > REGULAR

export function compareModels(measurements: Measurements, timeConstant?: number): Comparison {
  requireUsable(measurements.traces)
  const training = prepareTraining(measurements, timeConstant)
  const tryModel = (model: FitModel, timeConstants?: number[]) =>
    unlessRefused(() => crossValidate(model, training, timeConstants)) ?? []
  // A lag is hard to search for across a jump, so most models only try those that others have found.
  const withOwnLag = new Map(models.filter((model) => model.timeConstantOf).map((m) => [m, tryModel(m)]))
  const found = [...withOwnLag.values()].flat().map((trial) => trial.timeConstant)
  const trials = models
    .flatMap((model) => withOwnLag.get(model) ?? tryModel(model, [...new Set([timeConstant ?? 0, ...found])]))
    .filter(({ error }) => Number.isFinite(error))
  const [least] = extentOf(trials.map(({ error }) => error))
  if (least > UNRELATED && (trials.length === 0 || !looksApplied(joinReadings(measurements.traces).drive)))
    refuse(
      'device.response',
      'The response does not follow the drive. Choose the column that was applied to the device, and the one that was measured.',
    )
  return toComparison(training, trials)
}
