// The fits that the measurements do not rule out, and what the chosen one misses. Together they give a score its plausible
// range. docs/measured-loops.md says why these, and how often the range has held the truth.
import { applicable, unlessRefused } from '../base'
import type { Rival } from '../devices/measured-settings'
import type { Measurements } from '../measurements/read-measurements'
import { findRowDuration, withLag } from '../measurements/traces'
import { beyondNoise, describesDevice, MUCH_BETTER } from './choose'
import type { Comparison } from './compare'
import { crossValidate, measureError } from './cross-validate'
import type { FitModel, Trial } from './model'
import { curve } from './models/curve/model'
import { searchTimeConstant } from './time-constant'

/** The keys of a measured device that store a fit. */
export function storeFit<P>(model: FitModel<P>, parameters: P, { range: driveRange, responseRange }: Measurements) {
  const { equations, ...own } = model.toDevice(parameters)
  return { ...own, ...(equations && { equations: { ...equations, model: model.id, driveRange, responseRange } }), model: model.id }
}

/** A model stays in the running unless another is much better, by more than the noise can hide. */
function isPlausible(trial: Trial, chosen: Trial, comparison: Comparison): boolean {
  const { noiseError } = comparison
  const allowed = Math.max(MUCH_BETTER * beyondNoise(chosen.error, noiseError), noiseError)
  const isAsGood = describesDevice(trial, comparison) || !describesDevice(chosen, comparison)
  return isAsGood && beyondNoise(trial.error, noiseError) <= allowed
}

/** At one rate, a plain curve behind a lag draws a loop too. This is that model, if it predicts as well as the chosen one. */
export function findLagInstead(chosen: Trial, comparison: Comparison): Trial | undefined {
  const { training, trials } = comparison
  const { traces, holdOut, timeConstant } = training
  const isClosed = trials.some((trial) => trial.model === curve && isPlausible(trial, chosen, comparison))
  if (holdOut.hasSeveralRates || timeConstant !== undefined || isClosed || !findRowDuration(traces)) return undefined
  const found = searchTimeConstant(training, (tried) => {
    const lagged = { ...training, traces: withLag(traces, tried) }
    return measureError(traces, curve.predict(curve.fit(lagged), lagged.traces))
  })
  const trial = unlessRefused(() => crossValidate(curve, training, [found]))
  return trial && isPlausible(trial, chosen, comparison) ? trial : undefined
}

/** The chosen model's fits without each fold, and every other model that predicts nearly as well. */
export function findRivals(chosen: Trial, comparison: Comparison, measurements: Measurements, lagged?: Trial): Rival[] {
  const others = comparison.trials.filter((trial) => trial !== chosen && isPlausible(trial, chosen, comparison))
  const stored = ({ model }: Trial, fits: unknown[]) => applicable(fits).map((own) => storeFit(model, own, measurements))
  const alternativesOf = ({ model, parameters }: Trial) => model.alternatives?.(parameters) ?? []
  return [
    ...stored(chosen, [...chosen.folds, ...alternativesOf(chosen)]),
    ...applicable([...others, lagged]).flatMap((trial) =>
      stored(trial, [trial.parameters, ...alternativesOf(trial)]).map((fit) => ({ ...fit, lag: trial.timeConstant })),
    ),
  ]
}

/** The standard deviation of a trial's held-out misses, less the noise, in the unit of the response. */
export function measureMisfit({ heldOut }: Trial, { training, noise }: Comparison): number {
  let [squares, count] = [0, 0]
  training.traces.forEach(({ response }, t) =>
    response.forEach((value, k) => {
      const square = (value - heldOut[t][k]) ** 2
      if (!Number.isNaN(square)) [squares, count] = [squares + square, count + 1]
    }),
  )
  return +beyondNoise(Math.sqrt(squares / count), noise.deviation).toPrecision(3)
}
