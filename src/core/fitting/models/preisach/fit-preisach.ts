// Finds the weights of a Preisach model, and tunes what they depend on: its sense, starts, lag and smoothing.
import { counting, highest, mean, type Range, squaredDeviations, sum } from '../../../base'
import { preisachModel } from '../../../devices/everett'
import { type PreisachFit, toUnit } from '../../../devices/play-operators'
import { type MeasuredTrace, readingRows, withLag } from '../../../measurements/traces'
import { squaredMisfit, type Sums } from '../../least-squares'
import type { Training } from '../../model'
import { ALL_STARTS, findStart, type Start } from '../../starts'
import { searchTimeConstant } from '../../time-constant'
import { addSums, gatherSums } from './basis'
import { fitFillings, type Penalties, type ResponseUnits, solveWeights, toFit } from './weights'

/** Rows of the least squares, about ten for each weight. The search for a lag takes a dozen passes, and so has fewer. */
const MOST_ROWS = { fitted: 4000, searched: 2100 }
/** The usual one, then smoother ones for as long as they predict better. */
const SMOOTHINGS = [1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
/** A finer smoothing, or a lag, has to cut the held-out error to this share. */
const WORTHWHILE = 0.9
const FINER_SMOOTHING = 1e-9

export interface PreisachParameters {
  fit: PreisachFit
  timeConstant: number
  /** One for each trace. */
  starts: Start[]
  /** What the fit of a fold takes over. `sums` are those of `gatherSums`. */
  tuning: { sums: Sums[]; penalties: Penalties; units: ResponseUnits; weights: Float64Array }
}

/** Sums of squares add up, so leaving a fold out needs no new pass over the readings. */
const solveWithout = (fold: number, sums: Sums[], penalties: Penalties, near: Float64Array) =>
  solveWeights(addSums(sums.filter((_, part) => part !== fold + 1)), penalties, near)

export function refitWithout(fold: number, whole: PreisachParameters, range: Range): PreisachParameters {
  const { sums, penalties, units, weights } = whole.tuning
  return { ...whole, fit: toFit(solveWithout(fold, sums, penalties, weights), range, units) }
}

/** Files weigh by the root of their length, so that a long one counts for more but does not drown a short one. */
function weighTraces(traces: MeasuredTrace[]): number[] {
  const readings = traces.map((trace) => readingRows(trace).length)
  const counts = traces.map(({ file }) => sum(readings.filter((_, t) => traces[t].file === file)))
  const total = sum(readings.map((count, t) => count / Math.sqrt(counts[t])))
  return counts.map((count) => 1 / Math.sqrt(count) / total)
}

/** The time constant is fitted if it is not given, and the measurements can tell a lag from the loop. */
export function fitPreisach(training: Training): PreisachParameters {
  const { traces, range, holdOut, timeConstant: given } = training
  const responses = traces.flatMap((trace) => readingRows(trace).map((row) => trace.response[row]))
  const units = { centre: mean(responses), size: Math.sqrt(squaredDeviations(responses) / responses.length) }
  const [shares, group] = [weighTraces(traces), Math.ceil(responses.length / MOST_ROWS.fitted)]
  const scaled = traces.map(({ response }) => response.map((value) => (value - units.centre) / units.size))
  let starts = traces.map((): Start => 'cycled')
  function sumsAt(timeConstant: number, ys = scaled, readingsPerRow = group): Sums[] {
    const zs = withLag(traces, timeConstant).map(({ drive }) => drive.map((v) => toUnit(range, v)))
    const rows = zs.map((z, t) => ({
      z,
      y: ys[t],
      folds: holdOut.folds[t],
      weight: shares[t],
      start: starts[t],
    }))
    return gatherSums(rows, holdOut.count, readingsPerRow)
  }

  let timeConstant = given ?? 0
  let sums = sumsAt(timeConstant)
  let all = addSums(sums)
  const senses = ([1, -1] as const).map((sense) => ({
    sense,
    weights: solveWeights(all, { sense, smoothing: SMOOTHINGS[1] }),
  }))
  const { sense, weights: first } = highest(senses, ({ weights }) => -squaredMisfit(all, weights))
  let weights = first

  const draft = preisachModel(toFit(weights, range, units))
  starts = withLag(traces, timeConstant).map((trace) => findStart(draft, trace, ALL_STARTS))
  if (starts.some((start) => start !== 'cycled')) all = addSums((sums = sumsAt(timeConstant)))

  /** The folds' errors follow from their sums alone, which is quick enough to search by. */
  function trySmoothing(smoothing: number, tried = sums) {
    // Each solve starts from the last, which is near.
    const byFold = counting(0, holdOut.count - 1).map(
      (fold) => (weights = solveWithout(fold, tried, { sense, smoothing }, weights)),
    )
    const error = Math.sqrt(sum(byFold.map((own, fold) => squaredMisfit(tried[fold + 1], own))))
    return { smoothing, near: byFold[0], error }
  }
  let best = trySmoothing(SMOOTHINGS[0])

  if (given === undefined && holdOut.hasSeveralRates) {
    const stride = Math.ceil(responses.length / MOST_ROWS.searched)
    const sparse = scaled.map((y) => y.map((value, k) => (k % stride === 0 ? value : NaN)))
    const misfitAt = (tried: number) => trySmoothing(SMOOTHINGS[0], sumsAt(tried, sparse, 1)).error
    const found = searchTimeConstant(training, misfitAt)
    const lagged = sumsAt(found)
    const tried = trySmoothing(SMOOTHINGS[0], lagged)
    if (tried.error < WORTHWHILE * best.error)
      [timeConstant, sums, all, best] = [found, lagged, addSums(lagged), tried]
  }

  for (const smoothing of SMOOTHINGS.slice(1)) {
    const smoother = trySmoothing(smoothing)
    if (smoother.error > best.error) break
    best = smoother
  }
  // A major loop cannot show that a rougher filling is right.
  if (best.smoothing === SMOOTHINGS[0] && !holdOut.isMajorLoopOnly) {
    const finer = trySmoothing(FINER_SMOOTHING)
    if (finer.error < WORTHWHILE * best.error) best = finer
  }

  const penalties = { sense, smoothing: best.smoothing }
  weights = solveWeights(all, penalties, best.near)
  const others = holdOut.isMajorLoopOnly && fitFillings(all, penalties, weights, units)
  const fit = { ...toFit(weights, range, units), ...others }
  return { fit, timeConstant, starts, tuning: { sums, penalties, units, weights } }
}
