// Fits a Preisach model to measurements. docs/measured-loops.md gives the method.
import { counting, exp, extentOf, highest, log, mean, median, squaredDeviations, sum } from '../../base'
import { play } from '../../devices/device-model'
import { everettTableOf, startPreisach } from '../../devices/everett'
import { laggedDrive } from '../../devices/lag'
import { type PreisachFit, toUnit } from '../../devices/play-operators'
import { type HoldOut, mergeFolds } from '../hold-out'
import { type MeasuredTrace, type Measurements, readingRows, sumSquaredMisses } from '../measurements/traces'
import { addSums, gatherSums, type Past, squaredMisfit, type Sums } from './basis'
import { type Penalties, solveWeights, toFilling, toFit } from './weights'

const MOST_ROWS = 4000
const MOST_SEARCHED = 2100
/** The usual one, then smoother ones for as long as they predict better. */
const SMOOTHINGS = [1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
const FINER_SMOOTHING = 1e-9
/** A finer smoothing, or a lag, has to cut the held-out error to this share. */
const WORTHWHILE = 0.9
const PASTS: Past[] = ['cycled', 'demagnetised', 'low', 'high']

export interface PreisachResult {
  fit: PreisachFit
  lag: number
  /** For each trace, from the model of all the data, and at each row from the model that did not see it. */
  fitted: Float64Array[]
  heldOut: Float64Array[]
}

function replayPreisach(fit: PreisachFit, drive: Float64Array, past: Past): Float64Array {
  const state = startPreisach(everettTableOf(fit), past === 'cycled' ? 'demagnetised' : past)
  if (past === 'cycled') play(state, drive)
  return play(state, drive)
}

/** Files weigh by the root of their length, so that a long one counts for more but does not drown a short one. */
function weighTraces(traces: MeasuredTrace[]): number[] {
  const readings = traces.map((trace) => readingRows(trace).length)
  const counts = traces.map(({ file }) => sum(readings.filter((_, t) => traces[t].file === file)))
  const total = sum(readings.map((count, t) => count / Math.sqrt(counts[t])))
  return counts.map((count) => 1 / Math.sqrt(count) / total)
}

/** The lag that predicts best, from a ladder around the times between readings, then in ever smaller strides. */
function searchLag(traces: MeasuredTrace[], misfitAt: (lag: number) => number): number {
  const steps = traces.flatMap(({ time }) =>
    time ? median(time.subarray(1).map((t, k) => t - time[k])) : [],
  )
  const [shortest, longest] = extentOf(steps.filter((step) => step > 0))
  if (!(shortest > 0 && Number.isFinite(shortest))) return 0
  const rungs = Math.min(8, 4 + Math.ceil(log(longest / shortest) / log(4)))
  const tried = counting(0, rungs - 1).map(
    (i) => log(shortest / 3) + (i * log((90 * longest) / shortest)) / (rungs - 1),
  )
  const misfits = new Map(tried.map((at) => [at, misfitAt(exp(at))]))
  const best = () => highest([...misfits.keys()], (at) => -misfits.get(at)!)
  for (let stride = (tried[1] - tried[0]) / 2; stride > 0.08; stride /= 2) {
    const centre = best()
    for (const at of [centre - stride, centre + stride])
      if (best() === centre) misfits.set(at, misfitAt(exp(at)))
  }
  return +exp(best()).toPrecision(3)
}

const PRICES = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5]
/** Another filling fits as well if it adds no more than this to the NRMSE, in quadrature. */
const AS_WELL = { share: 0.5, least: 0.01 }

/** The relays pushed as far one way as the major loop allows. */
function findOtherFilling(
  sums: Sums,
  penalties: Penalties,
  usual: Float64Array,
  costOf: (radius: number) => number,
): Float64Array {
  const misfit = squaredMisfit(sums, usual)
  const allowed = misfit + Math.max(AS_WELL.share ** 2 * misfit, AS_WELL.least ** 2)
  let weights = usual
  for (const price of PRICES) {
    weights = solveWeights(sums, { ...penalties, price: (radius) => price * costOf(radius) }, weights)
    if (squaredMisfit(sums, weights) <= allowed) return weights
  }
  return usual
}

/** `lag` is fitted if it is not given, and the measurements can tell it from the loop. */
export function fitPreisach(
  { traces, range }: Measurements,
  holdOut: HoldOut,
  givenLag?: number,
): PreisachResult {
  const responses = new Float64Array(
    traces.flatMap((trace) => readingRows(trace).map((row) => trace.response[row])),
  )
  const units = { centre: mean(responses), size: Math.sqrt(squaredDeviations(responses) / responses.length) }
  const [weightsOfTraces, group] = [weighTraces(traces), Math.ceil(responses.length / MOST_ROWS)]
  const scaled = traces.map(({ response }) => response.map((value) => (value - units.centre) / units.size))
  const felt = (lag: number) => traces.map(({ drive, time }) => laggedDrive(drive, time, lag))
  let pasts = traces.map((): Past => 'cycled')
  const sumsAt = (lag: number, ys = scaled, readingsPerRow = group) =>
    gatherSums(
      felt(lag).map((drive, t) => ({
        z: drive.map((v) => toUnit(range, v)),
        y: ys[t],
        folds: holdOut.folds[t],
        weight: weightsOfTraces[t],
        history: pasts[t],
      })),
      holdOut.count,
      readingsPerRow,
    )

  let lag = givenLag ?? 0
  let parts = sumsAt(lag)
  let all = addSums(parts)
  const senses = ([1, -1] as const).map((sense) => ({
    sense,
    weights: solveWeights(all, { sense, smoothing: SMOOTHINGS[1] }),
  }))
  const { sense, weights: first } = highest(senses, ({ weights }) => -squaredMisfit(all, weights))
  let weights = first

  // No file says what went before it, so each gets the past that explains its first readings best.
  const [draft, firstDrives] = [toFit(weights, range, units), felt(lag)]
  const misfitFrom = (past: Past, t: number) =>
    sumSquaredMisses(replayPreisach(draft, firstDrives[t], past), traces[t].response)
  pasts = traces.map((_, t) =>
    highest(PASTS, (past) => -misfitFrom(past, t) * (past === 'cycled' ? 0.99 : 1)),
  )
  if (pasts.some((past) => past !== 'cycled')) all = addSums((parts = sumsAt(lag)))

  function crossValidate(folds: Sums[], smoothing: number) {
    const byFold = folds.slice(1).map((held) => {
      const seen = addSums(folds.filter((part) => part !== held))
      // Each solve starts from the last, which is near.
      return (weights = solveWeights(seen, { sense, smoothing }, weights))
    })
    return {
      smoothing,
      byFold,
      error: Math.sqrt(sum(byFold.map((own, f) => squaredMisfit(folds[f + 1], own)))),
    }
  }
  let best = crossValidate(parts, SMOOTHINGS[0])

  if (givenLag === undefined && holdOut.hasSeveralRates) {
    // The search takes a dozen passes, and a share of a long measurement is enough for it.
    const stride = Math.ceil(responses.length / MOST_SEARCHED)
    const sparse = scaled.map((y) => y.map((value, k) => (k % stride === 0 ? value : NaN)))
    const found = searchLag(traces, (tried) => crossValidate(sumsAt(tried, sparse, 1), SMOOTHINGS[0]).error)
    const lagged = sumsAt(found)
    const validated = crossValidate(lagged, SMOOTHINGS[0])
    if (validated.error < WORTHWHILE * best.error)
      [lag, parts, all, best] = [found, lagged, addSums(lagged), validated]
  }

  for (const smoothing of SMOOTHINGS.slice(1)) {
    const smoother = crossValidate(parts, smoothing)
    if (smoother.error > best.error) break
    best = smoother
  }
  // A major loop cannot show that a rougher filling is right.
  if (best.smoothing === SMOOTHINGS[0] && !holdOut.isMajorLoopOnly) {
    const finer = crossValidate(parts, FINER_SMOOTHING)
    if (finer.error < WORTHWHILE * best.error) best = finer
  }

  const penalties = { sense, smoothing: best.smoothing }
  weights = solveWeights(all, penalties, best.byFold[0])
  const other = (costOf: (radius: number) => number) =>
    toFilling(findOtherFilling(all, penalties, weights, costOf), units)
  // The loop's area fixes the relays' mean radius, so what is open is how far their radii differ.
  const others = holdOut.isMajorLoopOnly && {
    alike: other((radius) => radius * (radius - 1)),
    mixed: other((radius) => radius * (1 - radius)),
  }
  const fit = { ...toFit(weights, range, units), ...others }
  const drives = felt(lag)
  const predict = (model: PreisachFit) => drives.map((drive, t) => replayPreisach(model, drive, pasts[t]))
  return {
    fit,
    lag,
    fitted: predict(fit),
    heldOut: mergeFolds(
      holdOut,
      best.byFold.map((own) => predict(toFit(own, range, units))),
    ),
  }
}
