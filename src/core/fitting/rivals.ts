// The fits that the measurements do not rule out, and what the chosen one misses. Together they give a score its plausible
// range. docs/predictions.md says why these, and how often the range has held the truth.
import { applicable, mean, median, unlessRefused, width } from '../base'
import { randomSeries } from '../base/random'
import type { Rival } from '../devices/measured-settings'
import type { Measurements } from '../measurements/read-measurements'
import { findRowDuration, withLag } from '../measurements/traces'
import { beyondNoise, describesDevice, isTied, MUCH_BETTER } from './choose'
import type { Comparison } from './compare'
import { crossValidate, measureError } from './cross-validate'
import type { FitModel, Training, Trial } from './model'
import { curve } from './models/curve/model'
import { searchTimeConstant } from './time-constant'

/** The keys of a measured device that store a fit. */
export function storeFit<P>(
  model: FitModel<P>,
  parameters: P,
  { range: driveRange, responseRange }: Measurements,
) {
  const { equations, ...own } = model.toDevice(parameters)
  return {
    ...own,
    ...(equations && { equations: { ...equations, model: model.id, driveRange, responseRange } }),
    model: model.id,
  }
}

/** A model stays in the running unless the chosen one is much better, by more than chance explains. */
function isPlausible(trial: Trial, chosen: Trial, comparison: Comparison): boolean {
  const [own, usual] = [trial, chosen].map(({ error }) => beyondNoise(error, comparison.noiseError))
  const isAsGood = describesDevice(trial, comparison) || !describesDevice(chosen, comparison)
  return isAsGood && (own <= MUCH_BETTER * usual || isTied(trial, chosen, comparison))
}

/** At one rate, a plain curve behind a lag draws a loop too. This is that model, if it predicts as well as the chosen one. */
export function findLagInstead(chosen: Trial, comparison: Comparison): Trial | undefined {
  const { training, trials } = comparison
  const { traces, holdOut, timeConstant } = training
  const isClosed = trials.some((trial) => trial.model === curve && isPlausible(trial, chosen, comparison))
  const isOneLoop = holdOut.isMajorLoopOnly && !holdOut.hasSeveralRates && findRowDuration(traces)
  if (!isOneLoop || isClosed || chosen.timeConstant > 0 || timeConstant !== undefined) return undefined
  const { found } = searchTimeConstant(training, (tried) => {
    const lagged = { ...training, traces: withLag(traces, tried) }
    return measureError(traces, curve.predict(curve.fit(lagged), lagged.traces))
  })
  const trial = unlessRefused(() => crossValidate(curve, training, [found]))
  return trial && isTied(trial, chosen, comparison) ? trial : undefined
}

/** The trial's fits without each fold, and the other parameters that its measurements leave open. */
const listVariants = ({ model, parameters, folds }: Trial) => [
  ...applicable(folds),
  ...(model.alternatives?.(parameters) ?? []),
]

/** The chosen model's variants, and every other model that predicts nearly as well. */
export function findRivals(
  chosen: Trial,
  comparison: Comparison,
  measurements: Measurements,
  lagged?: Trial,
): Rival[] {
  const others = comparison.trials.filter(
    (trial) => trial !== chosen && isPlausible(trial, chosen, comparison),
  )
  const stored = (trial: Trial, fits: unknown[]) =>
    fits.map((own) => storeFit(trial.model, own, measurements))
  return [
    ...stored(chosen, listVariants(chosen)),
    ...applicable([...others, lagged]).flatMap((trial) =>
      stored(trial, [trial.parameters, ...listVariants({ ...trial, folds: [] })]).map((fit) => ({
        ...fit,
        lag: trial.timeConstant,
      })),
    ),
  ]
}

/** Over the rows that have both. */
const squaredDifferences = (a: Float64Array[], b: Float64Array[]) =>
  a.flatMap((own, t) => [...own.map((value, k) => (value - b[t][k]) ** 2).filter(Number.isFinite)])

/** The median of ξ², for a standard normal ξ. */
const MEDIAN_SQUARE = 0.455

/** A masked drive of so many samples and mask steps, the first few of which only set the history. */
const TRIAL_DRIVE = { samples: 44, steps: 50, history: 4 }

/** How far a trial's variants are from it on a masked drive across the range. */
function measureDisagreement(trial: Trial, { traces, range }: Training): number {
  const { samples, steps, history } = TRIAL_DRIVE
  const draws = randomSeries(1, samples + steps)
  const drive = new Float64Array(samples * steps).map(
    (_, k) => mean(range) + (draws[Math.floor(k / steps)] * draws[samples + (k % steps)] * width(range)) / 2,
  )
  const rowDuration = findRowDuration(traces)
  const masked = {
    file: 0,
    drive,
    response: drive.map(() => NaN),
    time: rowDuration ? drive.map((_, k) => k * rowDuration) : undefined,
  }
  const answer = (parameters: unknown) =>
    trial.model.predict(parameters, [masked]).map((own) => own.subarray(history * steps))
  const own = answer(trial.parameters)
  // By the median step, since a threshold that lies elsewhere makes rare and large differences, which are unlike noise.
  const each = listVariants(trial).map(
    (variant) => median(squaredDifferences(own, answer(variant))) / MEDIAN_SQUARE,
  )
  return Math.sqrt(mean(each)) || 0
}

/**
 * The standard deviation of what a trial is expected to miss on a masked drive, in the unit of the response. That is its
 * held-out error less the noise. Sweeps do not test such a drive, so it is at least what its variants disagree by there.
 */
export function measureMisfit(trial: Trial, { training, noise }: Comparison): number {
  const missed = mean(
    squaredDifferences(
      trial.heldOut,
      training.traces.map(({ response }) => response),
    ),
  )
  return +Math.max(
    beyondNoise(Math.sqrt(missed), noise.deviation),
    // Equations can overflow there, which a run then says.
    unlessRefused(() => measureDisagreement(trial, training)) ?? 0,
  ).toPrecision(3)
}
