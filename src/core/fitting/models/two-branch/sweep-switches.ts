// Where a single sweep changes branch.
import { runningSums } from '../../../base'
import { curveAt } from '../../../devices/curve'
import { sideOf, type MeasuredLoop } from './major-loop'
import { openingAt } from './opening'
import { condense, samplesBetween } from '../../../measurements/samples'
import { opposite, travelOf, type Direction, type Sweep } from '../../../measurements/sweeps'
import { jumpAt, type Switch } from './transition'

/**
 * A jump takes so many times the noise off the opening, and this share of it, this many times as fast as just before.
 * Afterwards at most this share of the squared opening is left. A gradual loop fails one of these.
 */
const JUMP = { deviations: 10, share: 0.6, speedUp: 3, leftOver: 0.1 }
/** A sweep is held against its own return if that comes back to within this share of where it began. */
const RETURNED = 0.11

/** The sweep after sweep `s`, if it comes back as far as `level`. */
export function returnOf({ drive, sweeps }: MeasuredLoop, s: number, level: number): Sweep | undefined {
  const next: Sweep | undefined = sweeps[s + 1]
  const isNext = next !== undefined && next.first <= sweeps[s].last + 1
  return isNext && next.direction * (drive[next.last] - level) > 0 ? next : undefined
}

/** The opening at each reading of a sweep: against its own return if given, so that drift cancels. */
export function measureOpenings(loop: MeasuredLoop, sweep: Sweep, back?: Sweep): Float64Array {
  const { drive, response } = loop
  const otherSide = back
    ? condense(samplesBetween(loop, back.first, back.last))
    : sideOf(loop, opposite(sweep.direction)).curve
  return drive
    .subarray(sweep.first, sweep.last + 1)
    .map((v, k) => sweep.direction * (curveAt(otherSide, v) - response[sweep.first + k]))
}

function runningSum(values: Float64Array): (from: number, to: number) => number {
  const totals = runningSums(values)
  return (from, to) => totals[to] - totals[from]
}

/** The place where most of the opening vanishes within `reach` of drive, and stays away. */
function findJump(loop: MeasuredLoop, sweep: Sweep, openings: Float64Array, reach: number, pinched: boolean) {
  const count = openings.length
  const window = Math.max(2, Math.round((count * reach) / travelOf(loop.drive, sweep)))
  const total = runningSum(openings)
  const level = (from: number) => {
    const [start, end] = [Math.max(0, from), Math.min(count, from + window)]
    return end > start ? Math.abs(total(start, end)) / (end - start) : 0
  }
  const lobeStart = openings.findIndex(
    (_, k) => !pinched || sweep.direction * loop.drive[sweep.first + k] > 0,
  )
  if (lobeStart < 0) return undefined
  let [at, drop] = [0, 0]
  for (let k = lobeStart + window; k < count; k++) {
    const fall = level(k - window) - level(k)
    if (fall > drop) [at, drop] = [k, fall]
  }
  if (drop < (JUMP.deviations * loop.noise) / Math.sqrt(window)) return undefined
  const before = level(at - window)
  const isSudden = drop > JUMP.share * before && drop > JUMP.speedUp * (level(at - 2 * window) - before)
  const energy = runningSum(openings.map((opening) => opening ** 2 - 2 * loop.noise ** 2))
  const staysClosed = energy(at, count) < JUMP.leftOver * energy(lobeStart, at)
  if (!isSudden || !staysClosed) return undefined
  return jumpAt(loop.drive, sweep, sweep.first + at, drop / (Math.SQRT2 * loop.noise))
}

/** The place beyond which this sweep encloses `tailArea`. An area, because noise averages out of it. */
export function findClosing(loop: MeasuredLoop, sweep: Sweep, openings: Float64Array, tailArea: number) {
  const { drive, noise } = loop
  let [area, areaVariance] = [0, 0]
  for (let index = sweep.last; index > sweep.first; index--) {
    const step = sweep.direction * (drive[index] - drive[index - 1])
    const slice = (step * (openings[index - sweep.first] + openings[index - sweep.first - 1])) / 2
    areaVariance += 2 * (noise * step) ** 2
    if ((area + slice) / tailArea >= 1) {
      const closing = drive[index] - (sweep.direction * step * (tailArea - area)) / slice
      return { index, drive: closing, noiseVariance: areaVariance / openingAt(loop, closing) ** 2 }
    }
    area += slice
  }
  return undefined
}

export function findJumps(loop: MeasuredLoop, direction: Direction, reach: number, pinched: boolean) {
  const jumps = new Map<Sweep, Switch>()
  loop.sweeps.forEach((sweep, s) => {
    if (sweep.direction !== direction) return
    const nearStart = loop.drive[sweep.first] + direction * RETURNED * travelOf(loop.drive, sweep)
    const openings = measureOpenings(loop, sweep, returnOf(loop, s, nearStart))
    const jump = findJump(loop, sweep, openings, reach, pinched)
    if (jump) jumps.set(sweep, jump)
  })
  return jumps
}
