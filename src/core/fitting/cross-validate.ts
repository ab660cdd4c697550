// Judges any model on readings that its fit did not see.
import { counting, highest, squaredDeviations, unlessRefused } from '../base'
import { type MeasuredTrace, withLag } from '../measurements/traces'
import type { FitModel, Training, Trial } from './model'

/**
 * The NRMSE over the rows that have both a response and a prediction. Each file is held against its own variance, so
 * that a poor fit to small loops is not hidden behind a large one.
 */
export function measureError(
  traces: MeasuredTrace[],
  predictions: Float64Array[],
  isCounted: (trace: number, row: number) => boolean = () => true,
): number {
  let [weighted, count] = [0, 0]
  for (const file of new Set(traces.map((trace) => trace.file))) {
    const responses: number[] = []
    let [squares, rows] = [0, 0]
    for (const [t, { file: own, response }] of traces.entries())
      for (let k = 0; own === file && k < response.length; k++) {
        if (!Number.isNaN(response[k])) responses.push(response[k])
        const square = (predictions[t][k] - response[k]) ** 2
        if (Number.isNaN(square) || !isCounted(t, k)) continue
        squares += square
        rows++
      }
    const variance = squaredDeviations(responses) / responses.length
    if (!(variance > 0)) continue
    weighted += squares / variance
    count += rows
  }
  return Math.sqrt(weighted / count)
}

/** A fit without one fold, and its predictions for every row. */
function fitFold<P>(model: FitModel<P>, training: Training, fold: number, whole?: P) {
  const traces = training.traces.map((trace, t) => ({
    ...trace,
    response: trace.response.map((value, k) => (training.holdOut.folds[t][k] === fold ? NaN : value)),
  }))
  const fit = () => model.fit({ ...training, traces, fold }, whole)
  const parameters = model.maySkipFolds ? unlessRefused(fit) : fit()
  return { parameters, predictions: parameters === undefined ? undefined : model.predict(parameters, traces) }
}

/** Takes each row's prediction from the fold that held it out. */
function scoreFolds({ traces, holdOut }: Training, fits: { predictions?: Float64Array[] }[]) {
  const heldOut = holdOut.folds.map((folds, t) =>
    Float64Array.from(folds, (fold, k) => fits[fold]?.predictions?.[t][k] ?? NaN),
  )
  return { heldOut, error: measureError(traces, heldOut) }
}

/** The model is put behind the lag, of these time constants, with which it predicts its first fold best. */
export function crossValidate<P>(model: FitModel<P>, given: Training, timeConstants = [0]): Trial<P> {
  const behind = (timeConstant: number) => ({ ...given, traces: withLag(given.traces, timeConstant) })
  const tried = (timeConstants.length > 1 ? timeConstants : []).map((timeConstant) => {
    const fit = fitFold(model, behind(timeConstant), 0)
    return { timeConstant, fit, error: scoreFolds(given, [fit]).error }
  })
  const best =
    tried.length > 0
      ? highest(tried, ({ error }) => (Number.isFinite(error) ? -error : -Infinity))
      : undefined
  const chosen = best?.timeConstant ?? timeConstants[0]
  const training = behind(chosen)
  const parameters = model.fit(training)
  const fits = counting(0, given.holdOut.count - 1).map(
    (fold) => (fold === 0 && best?.fit) || fitFold(model, training, fold, parameters),
  )
  const timeConstant = model.timeConstantOf?.(parameters) ?? chosen
  const folds = fits.map((fit) => fit.parameters)
  return { model, parameters, folds, ...scoreFolds(given, fits), timeConstant }
}
