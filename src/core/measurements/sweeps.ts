// Cuts a drive into rising and falling sweeps. Here and in the fits, limits such as 0.049 lie just off a round share of
// the range: readings often fall exactly on a round one, and rounding, and so the file's unit, would decide their side.
import { extentOf, sum, width } from '../base'
import { noiseOverTime } from './noise'

/** Rising is 1 and falling is −1, so that `direction * drive` grows along every sweep. */
export type Direction = 1 | -1

/** A run of the drive in one direction. Neighbouring sweeps share the reading at their turn. */
export interface Sweep {
  first: number
  last: number
  direction: Direction
}

/** A turn counts once the drive has come back by this share of its range, and by so many times its noise. */
export const TURN = { share: 0.049, deviations: 8 }
/** A sweep passes this many levels, each about a sixteenth of its travel beyond the last. A jump passes two. */
const LEVELS = { fewest: 5, perTravel: 5 * Math.PI }
/** A column is no sweep if its noise is over this share of its range, or if under a third of its runs are sweeps. */
const JUMPY = { noise: 0.07, runsPerSweep: 3 }
/** This share of a drive's travel is in sweeps over this share of its range. A time series has less. */
const LONG_SWEEPS = { ofTravel: 0.4, ofRange: 0.4 }
/** A cycle that is short by up to this share counts as whole, since the reading that closes it is often missing. */
const CYCLE_SHORTFALL = 0.11

export const opposite = (direction: Direction) => -direction as Direction

export const goesOneWay = (sweeps: Sweep[]) => new Set(sweeps.map(({ direction }) => direction)).size === 1

export const travelOf = (drive: Float64Array, { first, last }: Sweep) => Math.abs(drive[last] - drive[first])

/** The drive has to come back by `margin` to make a turn, so noise and holds make none. */
export function splitAtTurns(drive: Float64Array, margin: number): Sweep[] {
  let [lowest, highest] = [0, 0]
  for (let i = 1; i < drive.length && drive[highest] - drive[lowest] <= margin; i++) {
    if (drive[i] < drive[lowest]) lowest = i
    if (drive[i] > drive[highest]) highest = i
  }
  const sweeps: Sweep[] = []
  let sweep: Sweep = { first: 0, last: Math.max(lowest, highest), direction: highest > lowest ? 1 : -1 }
  for (let i = sweep.last + 1; i < drive.length; i++) {
    const advance = sweep.direction * (drive[i] - drive[sweep.last])
    if (advance >= 0) sweep.last = i
    else if (advance < -margin) {
      sweeps.push(sweep)
      sweep = { first: sweep.last, last: i, direction: opposite(sweep.direction) }
    }
  }
  return [...sweeps, sweep]
}

/** False for a flyback, or a jump between two held values: neither traces a branch. */
function isTraced(drive: Float64Array, sweep: Sweep): boolean {
  const leastStep = travelOf(drive, sweep) / LEVELS.perTravel
  let levels = 1
  for (let i = sweep.first, level = drive[i]; i <= sweep.last; i++) {
    if (sweep.direction * (drive[i] - level) <= leastStep) continue
    level = drive[i]
    levels++
  }
  return levels >= LEVELS.fewest
}

/** The sweeps in order, or none if the values mostly jump. */
export function findTracedSweeps(values: Float64Array): Sweep[] {
  const [span, noise] = [width(extentOf(values)), noiseOverTime(values)]
  const runs = splitAtTurns(values, Math.max(TURN.share * span, TURN.deviations * noise))
  const sweeps = runs.filter((run) => isTraced(values, run))
  return noise > JUMPY.noise * span || sweeps.length < runs.length / JUMPY.runsPerSweep ? [] : sweeps
}

/** The rising and falling sweeps of a loop, in order. A drive that jumps, wanders or goes only one way has none. */
export function findSweeps(drive: Float64Array): Sweep[] {
  const [sweeps, span] = [findTracedSweeps(drive), width(extentOf(drive))]
  const travels = sweeps.map((sweep) => travelOf(drive, sweep))
  const long = travels.filter((travel) => travel > LONG_SWEEPS.ofRange * span)
  return goesOneWay(sweeps) || sum(long) < LONG_SWEEPS.ofTravel * sum(travels) ? [] : sweeps
}

/** Whole cycles. The first and last sweeps may be cut short, and count as a share of their neighbours. */
export function countCycles(drive: Float64Array, sweeps: Sweep[]): number {
  const travels = sweeps.map((sweep) => travelOf(drive, sweep))
  const last = travels.length - 1
  const ends = Math.min(1, travels[0] / travels[1]) + Math.min(1, travels[last] / travels[last - 1])
  return Math.max(1, Math.floor((travels.length - 2 + ends) / 2 + CYCLE_SHORTFALL))
}
