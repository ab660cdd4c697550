// How much a column looks like something that an instrument swept, and another like the answer to it.
import {
  correlation,
  counting,
  differences,
  extentOf,
  mean,
  median,
  residualsOf,
  squaredDeviations,
  sum,
  valueBetween,
  width,
} from '../base'
import { findTracedSweeps, type Sweep, travelOf } from './sweeps'
import { findReversalCurves } from './reversal-curves'
import { markSteps } from './steps'

export interface ColumnShape {
  /** In how many directions it is swept: 0, 1 or 2. Reversal curves count as both. */
  directions: number
  /** From 0 to 1 for a waveform that a generator could have made: ramps, a sine, or the same steps up and down. */
  regularity: number
  isMonotonic: boolean
  /** Whether it is 0 or 1, or a few other whole numbers, as a status or a range is. */
  isFlag: boolean
  /** Whether it rests at two or three values nearly all the time, as the angle of a rotator does. */
  isSetting: boolean
  /** At each row, whether it is on its way up. */
  isRising: Uint8Array
}

/** The shares of a sweep at which its form is checked. */
const PLACES = counting(1, 15).map((place) => place / 16)
/** A waveform that misses by this share of its travel has the regularity ½. */
const HALF_REGULAR = 0.012
/** The regularity of even steps in no regular form. The response of a device with straight branches has those too. */
const MERELY_EVEN = 0.6
/** Steps are even within this share of the usual one. More rests than this share mark a coarse converter. */
const EVEN = { tolerance: 0.02, mostRests: 0.1 }
/** The first and the last sweep are often cut short, and so weigh less. */
const END_WEIGHT = 0.2
/** A sweep that mirrors its neighbour is regular in any form, so its form then counts this many times less. */
const MIRROR_DISCOUNT = 20
/** Instruments have about this many ranges or states. */
const MOST_FLAG_LEVELS = 6
/** Across the drive's range: few enough that a short sweep has several readings in each. */
const BINS = 12
/** A setting spends this share of its rows in so many hundredths of its range. Unlike a reading, it mostly repeats exactly. */
const SETTING = { ofRows: 0.97, levels: 3, repeats: 0.5 }
/** A loop that explains less than this of what a straight line leaves, as a correlation, says little of cause and effect. */
const FAINT_LOOP = 0.15
/** A column saturates if its standard deviation takes up this many times as much of its range as the other's does. */
const SATURATES = 1.35

/** The sweep without the rows in which it rests at either end. */
function withoutHolds(values: Float64Array, { first, last, direction }: Sweep): Sweep {
  while (first < last && values[first + 1] === values[first]) first++
  while (first < last && values[last - 1] === values[last]) last--
  return { first, last, direction }
}

/** How far a sweep is from a ramp, or from half a period of a sine if that is nearer. */
function missOfForm(values: Float64Array, { first, last }: Pick<Sweep, 'first' | 'last'>): number {
  const [from, to] = [valueBetween(values, first), valueBetween(values, last)]
  const shares = PLACES.map((u) => (valueBetween(values, first + u * (last - first)) - from) / (to - from))
  const missOf = (form: (u: number) => number) => mean(PLACES.map((u, i) => Math.abs(shares[i] - form(u))))
  // This is (1 − cos πu) / 2 to three digits.
  const halfSine = (u: number) =>
    0.5 + (u - 0.5) * (1.5706 - (u - 0.5) ** 2 * (2.573 - 1.163 * (u - 0.5) ** 2))
  return Math.min(
    missOf((u) => u),
    missOf(halfSine),
  )
}

/** How far the way back is from the way out, mirrored at the turn. Hysteresis spoils that in a response. */
function missOfMirror(values: Float64Array, out: Sweep, back: Sweep): number {
  const rows = Math.min(out.last - out.first, back.last - back.first)
  const misses = PLACES.map((u) =>
    Math.abs(valueBetween(values, out.last - u * rows) - valueBetween(values, back.first + u * rows)),
  )
  return mean(misses) / Math.min(travelOf(values, out), travelOf(values, back))
}

/** The share of the steps that have the usual size. A source that meets its compliance is even only in part. */
function measureEvenness(values: Float64Array): number {
  const steps = differences(values).map(Math.abs)
  const usual = median(steps)
  // A coarse converter makes even steps of anything, but with rests between them.
  const isCoarse = steps.filter((step) => step === 0).length > EVEN.mostRests * steps.length
  return isCoarse
    ? 0
    : steps.filter((step) => Math.abs(step - usual) < EVEN.tolerance * usual).length / steps.length
}

function measureRegularity(values: Float64Array, found: Sweep[]): number {
  const sweeps = found.map((sweep) => withoutHolds(values, sweep))
  const weights = sweeps.map(
    (sweep, s) => travelOf(values, sweep) ** 2 * (s === 0 || s === sweeps.length - 1 ? END_WEIGHT : 1),
  )
  const misses = sweeps.map((sweep, s) => {
    const turns = [s - 1, s].filter((t) => t >= 0 && sweeps[t + 1]?.direction === -sweeps[t].direction)
    const mirror =
      turns.length > 0 ? mean(turns.map((t) => missOfMirror(values, sweeps[t], sweeps[t + 1]))) : Infinity
    // The flat top of a coarsely read sine is no hold, and half of it belongs to each side.
    const first = s > 0 ? (sweeps[s - 1].last + sweep.first) / 2 : sweep.first
    const last = (sweep.last + (sweeps.at(s + 1)?.first ?? sweep.last)) / 2
    const [form] = extentOf([missOfForm(values, sweep), missOfForm(values, { first, last })])
    return weights[s] * Math.min(form, mirror + form / MIRROR_DISCOUNT)
  })
  const ofForm = HALF_REGULAR / (HALF_REGULAR + sum(misses) / sum(weights))
  return Math.max(ofForm || 0, MERELY_EVEN * measureEvenness(values) || 0)
}

/** Fewer sweeps than this before steps are steps too, which happened to go one way. */
const FEWEST_SWEEPS = 4

/** Of sweeps that are followed by masked steps, as the probe's are, only the sweeps. The steps have no regular form. */
function withoutSteps(values: Float64Array): Float64Array {
  const before = values.subarray(0, Math.max(0, markSteps({ drive: values }).indexOf(1)))
  return before.length > 0 && findTracedSweeps(before).length >= FEWEST_SWEEPS ? before : values
}

function restsAtFewLevels(values: Float64Array): boolean {
  const [extent, counts] = [extentOf(values), new Float64Array(101)]
  for (const value of values) counts[Math.round((100 * (value - extent[0])) / width(extent))]++
  const repeats = differences(values).filter((step) => step === 0).length
  return (
    repeats > SETTING.repeats * values.length &&
    sum(counts.sort().subarray(-SETTING.levels)) >= SETTING.ofRows * values.length
  )
}

/** Gaps are passed over. */
export function measureShape(column: Float64Array): ColumnShape {
  const values = column.filter(Number.isFinite)
  const reversals = findReversalCurves(values)
  const swept = reversals ? values : withoutSteps(values)
  const sweeps =
    reversals?.curves.map(([first, last]) => ({ first, last, direction: reversals.direction })) ??
    findTracedSweeps(swept)
  const rising = Uint8Array.from(values, (value, row) =>
    Number(row >= swept.length && value > values[row - 1]),
  )
  for (const { first, last, direction } of sweeps) rising.fill(direction === 1 ? 1 : 0, first, last)
  let next = 0
  return {
    directions: reversals ? 2 : new Set(sweeps.map(({ direction }) => direction)).size,
    regularity: measureRegularity(swept, sweeps),
    isMonotonic: [1, -1].some((sign) =>
      values.every((value, row) => row === 0 || sign * (value - values[row - 1]) >= 0),
    ),
    isFlag: values.every(Number.isInteger) && new Set(values).size <= MOST_FLAG_LEVELS,
    isSetting: restsAtFewLevels(values),
    isRising: Uint8Array.from(column, (value) => (Number.isFinite(value) ? rising[next++] : 0)),
  }
}

/** The share of a response's variance that follows from where the drive is, and which way it moves. */
export function measureDependence(drive: Float64Array, isRising: Uint8Array, response: Float64Array): number {
  const extent = extentOf(drive)
  const bins = counting(1, 2 * BINS).map((): number[] => [])
  drive.forEach((v, row) => {
    const bin = Math.min(BINS - 1, Math.floor((BINS * (v - extent[0])) / width(extent)))
    if (bin >= 0 && Number.isFinite(response[row])) bins[2 * bin + isRising[row]].push(response[row])
  })
  const [all, filled] = [bins.flat(), bins.filter(({ length }) => length > 0)]
  // By degrees of freedom, or else noise would seem to depend on the drive of a short sweep.
  const within = sum(filled.map(squaredDeviations)) / (all.length - filled.length)
  return Math.max(0, 1 - within / (squaredDeviations(all) / (all.length - 1))) || 0
}

/** The rows in which all the columns have a number. */
export function withoutGaps<C extends Float64Array[]>(...columns: C): C {
  if (!columns.some((values) => values.includes(NaN))) return columns
  const isFilled = (_: number, row: number) => columns.every((values) => Number.isFinite(values[row]))
  return columns.map((values) => values.filter(isFilled)) as C
}

/**
 * From −1 to 1: whether the loop of two columns shows the response as the effect, or as the cause. An effect lags, however
 * narrow the loop. The exception is friction, in which the force leads, and which shows by saturating. It is 0 with no loop.
 */
export function measureCausality(drive: Float64Array, response: Float64Array): number {
  const [x, y] = withoutGaps(drive, response)
  const speeds = x.subarray(2).map((next, row) => next - x[row])
  const inStep = correlation(x, y)
  const lag = -correlation(speeds, residualsOf(x, y).subarray(1)) * inStep
  const [ofDrive, ofResponse] = [x, y].map((own) => Math.sqrt(squaredDeviations(own)) / width(extentOf(own)))
  const sign = ofResponse > SATURATES * ofDrive ? 1 : ofDrive > SATURATES * ofResponse ? -1 : Math.sign(lag)
  return (sign * Math.abs(inStep * lag)) / (Math.abs(lag) + FAINT_LOOP) || 0
}
