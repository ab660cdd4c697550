// Fits every model to the same measurements, and judges each on what its fit did not see.
import { counting, extentOf, highest, type Range, unlessRefused, width } from '../base'
import { tabulateCurve } from '../devices/curve'
import type { Branch } from '../devices/device-model'
import type { ModelName } from '../devices/measured-settings'
import type { PreisachFit } from '../devices/play-operators'
import { FEWEST_READINGS } from './fit'
import { fitBranches, withLag } from './from-table'
import { type HoldOut, measureError, mergeFolds, planHoldOut, withoutFold } from './hold-out'
import { estimateJitter } from './jitter'
import type { LoopFit } from './loop-fit'
import { replay } from './loop-model'
import { fitMeanCurve, strideOf } from './loop-sides'
import {
  abridge,
  joinReadings,
  type MeasuredTrace,
  type Measurements,
  readingRows,
  sumSquaredMisses,
  sweepsOrNone,
} from './measurements/traces'
import { fitPreisach } from './preisach/fit-preisach'

export interface Trial {
  /** NRMSE on held-out readings. */
  error: number
  lag: number
  /** For each row of each trace. */
  heldOut: Float64Array[]
}

export interface Comparison {
  holdOut: HoldOut
  /** A model that cannot be fitted to these measurements is absent. */
  trials: Partial<Record<ModelName, Trial>>
  preisach: PreisachFit
  branches?: LoopFit
  /** The standard deviation of one reading, and the same as an NRMSE, which no model can beat. */
  noise: number
  noiseError: number
  readings: number
}

const STARTS: (Branch | undefined)[] = [undefined, 1, 2]

/** From the branch that its first switch leaves, unless the other explains the readings that the fit saw. */
function replayBranches(fit: LoopFit, { drive, response }: MeasuredTrace): Float64Array {
  // Once the drive has passed a threshold, the start no longer matters.
  const settled = drive.findIndex((v) => v < fit.thresholdLow || v > fit.thresholdHigh)
  const opening = drive.subarray(0, settled < 0 ? undefined : settled + 1)
  const startingOn = (initialBranch: Branch | undefined, drives: Float64Array) =>
    replay({ ...fit, initialBranch }, drives)
  return startingOn(
    highest(STARTS, (branch) => -sumSquaredMisses(startingOn(branch, opening), response)),
    drive,
  )
}

const predictors = {
  curve(traces: MeasuredTrace[], range: Range) {
    const respond = tabulateCurve(fitMeanCurve(traces, range, strideOf(traces)))
    return traces.map(({ drive }) => drive.map(respond))
  },
  'two-branch'(traces: MeasuredTrace[]) {
    const { fit } = fitBranches(traces, {}, abridge)
    return traces.map((trace) => replayBranches(fit, trace))
  },
}

function tryModel(
  name: keyof typeof predictors,
  { traces, range }: Measurements,
  holdOut: HoldOut,
  lags: number[],
): Trial | undefined {
  const predict = (felt: MeasuredTrace[], fold: number) =>
    unlessRefused(() => predictors[name](withoutFold(felt, holdOut, fold), range))
  // One fold is enough to choose the lag.
  const tried = lags.map((lag) => {
    const felt = withLag(traces, lag)
    const first = predict(felt, 0)
    return { lag, felt, first, error: measureError(traces, mergeFolds(holdOut, [first])) }
  })
  const { lag, felt, first } = highest(tried, ({ error }) => (Number.isFinite(error) ? -error : -Infinity))
  const heldOut = mergeFolds(holdOut, [
    first,
    ...counting(1, holdOut.count - 1).map((fold) => predict(felt, fold)),
  ])
  const error = measureError(traces, heldOut)
  return Number.isFinite(error) ? { error, lag, heldOut } : undefined
}

/** Refuses what is no measurement of a loop, such as a time series. One sweep up and down is enough for the rest. */
function requireLoop({ traces }: Measurements): void {
  const isLoop = (trace: MeasuredTrace) =>
    trace.majorRows ?? sweepsOrNone(joinReadings([trace]).drive).length > 0
  const { response } = joinReadings(traces)
  if (!traces.some(isLoop) || response.length < FEWEST_READINGS || width(extentOf(response)) === 0)
    fitBranches(traces)
}

export function compareModels(measurements: Measurements, givenLag?: number): Comparison {
  requireLoop(measurements)
  const { traces } = measurements
  const holdOut = planHoldOut(measurements)
  const { fit, lag, fitted, heldOut } = fitPreisach(measurements, holdOut, givenLag)
  // A lag is hard to search for across a jump, so the other models try the one that was found here.
  const lags = givenLag === undefined ? [...new Set([0, lag])] : [givenLag]
  const twoBranch = tryModel('two-branch', measurements, holdOut, lags)
  const branches =
    twoBranch && unlessRefused(() => fitBranches(withLag(traces, twoBranch.lag), {}, abridge).fit)
  const residuals = new Float64Array(
    traces.flatMap((trace, t) => readingRows(trace).map((row) => trace.response[row] - fitted[t][row])),
  )
  const noise = Math.min(estimateJitter(residuals), branches?.noise ?? Infinity)
  return {
    holdOut,
    trials: {
      curve: tryModel('curve', measurements, holdOut, lags),
      'two-branch': branches && twoBranch,
      preisach: { error: measureError(traces, heldOut), lag, heldOut },
    },
    preisach: fit,
    branches,
    noise,
    noiseError: measureError(
      traces,
      traces.map(({ response }) => response.map((value) => value + noise)),
    ),
    readings: residuals.length,
  }
}
