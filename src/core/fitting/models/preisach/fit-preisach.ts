// Finds the weights of a Preisach model, and tunes what they depend on: its sense, starts, lag and smoothing.
import { counting, highest, mean, type Range, squaredDeviations, sum } from '../../../base'
import { preisachModel } from '../../../devices/everett'
import { type PreisachFit, toUnit } from '../../../devices/play-operators'
import { type MeasuredTrace, readingRows, withLag } from '../../../measurements/traces'
import { squaredMisfit, type Sums } from '../../least-squares'
import type { Training } from '../../model'
import { ALL_STARTS, doesStartLast, findStart, type Start } from '../../starts'
import { atOneSpeed, searchTimeConstant } from '../../time-constant'
import { addSums, gatherSums } from './basis'
import { fitFillings, type Penalties, type ResponseUnits, solveWeights, toFit } from './weights'

/** Rows of the least squares, about ten for each weight. The search for a lag takes a dozen passes, and so has fewer. */
const MOST_ROWS = { fitted: 4000, searched: 2100 }
/** The usual one, then smoother or else rougher ones, for as long as they predict better. */
const SMOOTHINGS = { usual: 3e-8, smoother: [3e-7, 3e-6, 3e-5, 3e-4], rougher: [3e-9, 3e-10, 0] }
/** A rougher fit, and a lag, have to cut the held-out error to these shares. */
const [ROUGHER, WORTHWHILE] = [0.98, 0.9]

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

/** The fit with ten times the smoothing that predicts best. Whatever the best one has beyond it may be the noise's doing. */
export function smoothFurther(whole: PreisachParameters): PreisachParameters {
  const { sums, penalties, units, weights } = whole.tuning
  const smoothing = 10 * Math.max(penalties.smoothing, SMOOTHINGS.rougher.at(-2)!)
  return {
    ...whole,
    fit: toFit(solveWeights(addSums(sums), { ...penalties, smoothing }, weights), whole.fit.range, units),
  }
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
  function sumsAt(timeConstant: number, ys = scaled, readingsPerRow = group, timed = traces): Sums[] {
    const zs = withLag(timed, timeConstant).map(({ drive }) => drive.map((v) => toUnit(range, v)))
    const rows = zs.map((z, t) => ({
      z,
      y: ys[t],
      folds: holdOut.folds[t],
      weight: shares[t],
      start: starts[t],
    }))
    return gatherSums(rows, holdOut.count, readingsPerRow)
  }

  const { isMajorLoopOnly } = holdOut
  let timeConstant = given ?? 0
  function draftFrom(start: Start) {
    starts = traces.map(() => start)
    const sums = sumsAt(timeConstant)
    const all = addSums(sums)
    return ([1, -1] as const).map((sense) => {
      const weights = solveWeights(all, { sense, smoothing: SMOOTHINGS.usual, isMajorLoopOnly })
      return { start, sums, sense, weights, misfit: squaredMisfit(all, weights) }
    })
  }
  // A draft bears out the start that it was fitted from, so where the start lasts, a second one is tried.
  const drafts = ALL_STARTS.slice(0, traces.some((trace) => doesStartLast(trace, range)) ? 2 : 1).flatMap(
    draftFrom,
  )
  const { sense, ...draft } = highest(drafts, ({ misfit }) => -misfit)
  let { sums, weights } = draft
  const drafted = preisachModel(toFit(weights, range, units))
  starts = withLag(traces, timeConstant).map((trace) => findStart(drafted, trace, ALL_STARTS))
  if (starts.some((start) => start !== draft.start)) sums = sumsAt(timeConstant)

  /** The folds' errors follow from their sums alone, which is quick enough to search by. */
  function trySmoothing(smoothing: number, tried = sums) {
    // Each solve starts from the last, which is near.
    const byFold = counting(0, holdOut.count - 1).map(
      (fold) => (weights = solveWithout(fold, tried, { sense, smoothing, isMajorLoopOnly }, weights)),
    )
    const error = Math.sqrt(sum(byFold.map((own, fold) => squaredMisfit(tried[fold + 1], own))))
    return { smoothing, near: byFold[0], error }
  }
  let best = trySmoothing(SMOOTHINGS.usual)

  if (given === undefined && holdOut.hasVaryingSpeed) {
    const stride = Math.ceil(responses.length / MOST_ROWS.searched)
    const sparse = scaled.map((y) => y.map((value, k) => (k % stride === 0 ? value : NaN)))
    const misfitAt = (tried: number, timed = traces) =>
      trySmoothing(SMOOTHINGS.usual, sumsAt(tried, sparse, 1, timed)).error
    const { found, misfit } = searchTimeConstant(training, misfitAt)
    if (misfit < WORTHWHILE * misfitAt(0) && misfit < WORTHWHILE * misfitAt(found, atOneSpeed(traces))) {
      timeConstant = found
      sums = sumsAt(found)
      best = trySmoothing(SMOOTHINGS.usual)
    }
  }

  const usual = best
  for (const smoothing of SMOOTHINGS.smoother) {
    const smoother = trySmoothing(smoothing)
    if (smoother.error > best.error) break
    best = smoother
  }
  for (const smoothing of best === usual ? SMOOTHINGS.rougher : []) {
    const rougher = trySmoothing(smoothing)
    if (!(rougher.error < ROUGHER * best.error)) break
    best = rougher
  }

  const all = addSums(sums)
  const penalties = { sense, smoothing: best.smoothing, isMajorLoopOnly }
  weights = solveWeights(all, penalties, best.near)
  const others = holdOut.isMajorLoopOnly && fitFillings(all, penalties, weights, units)
  const fit = { ...toFit(weights, range, units), ...others }
  return { fit, timeConstant, starts, tuning: { sums, penalties, units, weights } }
}
