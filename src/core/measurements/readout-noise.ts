// The scatter of one reading, from repeats and from what a model leaves. Neighbouring readings alone understate it: a
// filter makes them alike, and a coarse converter makes them equal. docs/measured-loops.md gives the method.
import { extentOf, width } from '../base'
import { forEachRepeat } from './repeats'
import { keepSweeps } from './steps'
import { joinReadings, type MeasuredTrace } from './traces'

/** How many differences an estimate needs if there is no other, and if there is. Of very many, a sample is taken. */
const DIFFERENCES = { fewest: 8, enough: 40, most: 20_000 }
/** A jump or a spike is left out if it is over so many times the size that nine tenths stay within. That is 4σ. */
const TRIMMED = 2.4

/** The root mean square of second differences between values `gap` rows apart, scaled to that of one value. */
function scatterAt(series: Float64Array[], gap: number, fewest: number): number {
  const stride = Math.ceil(series.reduce((rows, { length }) => rows + length, 0) / DIFFERENCES.most)
  const found: number[] = []
  for (const values of series)
    for (let k = 2 * gap; k < values.length; k += stride) {
      const size = Math.abs(values[k] - 2 * values[k - gap] + values[k - 2 * gap])
      if (!Number.isNaN(size)) found.push(size)
    }
  if (found.length < fewest) return NaN
  const sizes = Float64Array.from(found).sort()
  const limit = TRIMMED * sizes[Math.floor(0.9 * sizes.length)]
  const kept = sizes.filter((size) => size <= limit)
  return Math.sqrt(kept.reduce((total, size) => total + size * size, 0) / kept.length / 6)
}

/** Filters are followed up to this many rows. The scatter has levelled off once doubling the gap adds under this factor. */
const FILTER = { longestGap: 64, level: 1.15 }
/** Behind a simple filter it grows by at most √2 at each doubling. A model's smooth misfit grows by up to 4. */
const FILTERED_GROWTH = 1.55

/** The scatter at the gap where it levels off. It is NaN if it never does, or grows by over `steepest` on the way. */
function levelledScatter(series: Float64Array[], fewest: number, steepest = Infinity): number {
  for (let gap = 2, last = scatterAt(series, 1, fewest); gap <= FILTER.longestGap; gap *= 2) {
    const wider = scatterAt(series, gap, fewest)
    if (wider < FILTER.level * last) return gap === 2 ? last : wider
    if (!(wider < steepest * last)) break
    last = wider
  }
  return NaN
}

/** A converter gives at least so many different responses. A clean switch gives fewer. */
const FEWEST_CODES = 16

/** The standard deviation of a converter's rounding, where the response stays on one code while the drive moves. */
function roundingOf({ drive, response }: MeasuredTrace): number {
  const sorted = response.slice(0, DIFFERENCES.most).sort()
  const steps = sorted.map((value, k) => value - sorted[k - 1]).filter((step) => step > 0)
  const isStuck = response.some((value, k) => value === response[k - 1] && drive[k] !== drive[k - 1])
  return isStuck && steps.length >= FEWEST_CODES ? extentOf(steps)[0] / Math.sqrt(12) : 0
}

/** From readings of the same drive history, if there are enough. No model enters into it. */
function noiseOfRepeats(traces: MeasuredTrace[]): number {
  const differences = traces.map(({ drive }) => new Float64Array(drive.length).fill(NaN))
  forEachRepeat(traces, ([t, k], [other, row]) => {
    differences[t][k] = (traces[t].response[k] - traces[other].response[row]) / Math.SQRT2
  })
  return levelledScatter(differences, DIFFERENCES.enough)
}

/** A model's predictions for every row: fitted to all the readings, and without the reading's own fold. */
export type Predictions = Record<'fitted' | 'heldOut', Float64Array[]>

/** A fit follows some of the noise, and adds as much to readings that it did not see. The geometric mean cancels both. */
function noiseOfResiduals(
  traces: MeasuredTrace[],
  { fitted, heldOut }: Predictions,
  scatterOf: (series: Float64Array[]) => number,
) {
  const [seen, unseen] = [fitted, heldOut].map((predictions) =>
    scatterOf(traces.map(({ response }, t) => response.map((value, k) => value - predictions[t][k]))),
  )
  return Math.sqrt(seen * unseen)
}

/** No reading is taken to be better than this share of half the response's range, about 12 true bits. */
const LEAST_NOISE = 1e-4

export interface Noise {
  /** The standard deviation of one reading, in the unit of the response. */
  deviation: number
  /** Whether it may hold a model's misfit. On steps that never repeat, that is as irregular as noise. */
  isUpperLimit: boolean
}

/** Each estimate may hold some drift or misfit too, so the least is taken. `steps` are those of `markSteps`. */
export function estimateNoise(traces: MeasuredTrace[], steps: Uint8Array[], models: Predictions[]): Noise {
  const sweeps = keepSweeps(traces, steps)
  const isMostlySteps =
    steps.some((marks) => marks.includes(1)) && joinReadings(sweeps).drive.length < DIFFERENCES.enough
  const swept = isMostlySteps ? [] : sweeps
  const leastOf = (own: MeasuredTrace[], scatterOf: (series: Float64Array[]) => number) =>
    extentOf(models.map((predictions) => noiseOfResiduals(own, predictions, scatterOf)))[0]
  const levelled = (series: Float64Array[]) => levelledScatter(series, DIFFERENCES.fewest, FILTERED_GROWTH)
  const ofNeighbours = (series: Float64Array[]) => scatterAt(series, 1, DIFFERENCES.fewest)
  // From the surest estimate down. Where a smooth misfit hides the level, neighbours are the best that there is.
  const known = [
    extentOf([noiseOfRepeats(traces), leastOf(swept, levelled)])[0],
    leastOf(swept, ofNeighbours),
  ].find(Number.isFinite)
  const found =
    known ?? [levelled, ofNeighbours].map((scatterOf) => leastOf(traces, scatterOf)).find(Number.isFinite)
  const halfRange = width(extentOf(traces.flatMap(({ response }) => extentOf(response)))) / 2
  // Repeats round alike, and a flat stretch hardly rounds at all, but a masked drive meets the whole of it.
  const floor = Math.max(LEAST_NOISE * halfRange, extentOf(traces.map(roundingOf))[0])
  return { deviation: Math.max(floor, found ?? 0), isUpperLimit: known === undefined }
}
