import { extentOf, InputError, sum, width } from '../base'
import { estimateJitter } from './jitter'

/** Rising is 1 and falling is −1, so that `direction * drive` grows along every sweep. */
export type Direction = 1 | -1

/** A run of the drive in one direction. Neighbouring sweeps share the reading at their turn. */
export interface Sweep {
  first: number
  last: number
  direction: Direction
}

const fewestLevels = 5
const sweepAdvice = 'Choose the column that was swept up and down as the drive.'

export const travelOf = (drive: Float64Array, { first, last }: Sweep) => Math.abs(drive[last] - drive[first])

/** A turn counts once the drive has come back from it by `margin`, so noise and holds make none. */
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
      sweep = { first: sweep.last, last: i, direction: sweep.direction === 1 ? -1 : 1 }
    }
  }
  return [...sweeps, sweep]
}

/** False for a flyback, or a jump between two held values: neither traces a branch. */
function isTraced(drive: Float64Array, sweep: Sweep): boolean {
  const leastStep = travelOf(drive, sweep) / (5 * Math.PI)
  let levels = 1
  for (let i = sweep.first, level = drive[i]; i <= sweep.last; i++) {
    if (sweep.direction * (drive[i] - level) <= leastStep) continue
    level = drive[i]
    levels++
  }
  return levels >= fewestLevels
}

/** The sweeps in order, or none if the values mostly jump. */
export function findTracedSweeps(values: Float64Array): Sweep[] {
  const [span, jitter] = [width(extentOf(values)), estimateJitter(values)]
  const runs = splitAtTurns(values, Math.max(0.049 * span, 8 * jitter))
  const sweeps = runs.filter((run) => isTraced(values, run))
  return jitter > 0.07 * span || sweeps.length < runs.length / 3 ? [] : sweeps
}

/** The rising and falling sweeps in order. Refuses a drive that is not swept both ways. */
export function findSweeps(drive: Float64Array): Sweep[] {
  const span = width(extentOf(drive))
  if (span === 0) throw new InputError(`The drive is constant. ${sweepAdvice}`)
  const sweeps = findTracedSweeps(drive)
  if (sweeps.length === 0) {
    throw new InputError(
      `The drive jumps between values, with no sweep of ${fewestLevels} or more steps to follow. ${sweepAdvice} Of a pulsed measurement, keep only the pulses.`,
    )
  }
  if (sweeps.every(({ direction }) => direction === sweeps[0].direction)) {
    throw new InputError(
      `The drive is only swept ${sweeps[0].direction === 1 ? 'up' : 'down'}, so there is no loop. Include the return sweep, or choose another column as the drive.`,
    )
  }
  const travels = sweeps.map((sweep) => travelOf(drive, sweep))
  if (sum(travels.filter((travel) => travel > 0.4 * span)) < 0.4 * sum(travels)) {
    throw new InputError(`The drive wanders, and seldom crosses its range in one sweep. ${sweepAdvice}`)
  }
  return sweeps
}

/** Whole cycles. The first and last sweeps may be cut short, and count as a share of their neighbours. */
export function countCycles(drive: Float64Array, sweeps: Sweep[]): number {
  const travels = sweeps.map((sweep) => travelOf(drive, sweep))
  const last = travels.length - 1
  const ends = Math.min(1, travels[0] / travels[1]) + Math.min(1, travels[last] / travels[last - 1])
  return Math.max(1, Math.floor((travels.length - 2 + ends) / 2 + 0.11))
}
