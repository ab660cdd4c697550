import { samplesBetween, traceOf, type Loop } from './loop'
import { curveAt } from './model'
import { closingPoint, isPinched, openingAt } from './opening'
import { condense } from './samples'
import { travelOf, type Direction, type Sweep } from './sweeps'
import { abruptTransition, jumpAt, type Switch, type Transition, type Transitions } from './transition'

/** The opening at each reading of a sweep, against its own return if it has one, so that drift cancels. */
function openingsOf(loop: Loop, s: number): Float64Array {
  const { drive, response, sweeps } = loop
  const [sweep, next] = [sweeps[s], sweeps[s + 1]]
  const returns = next?.first === sweep.last && travelOf(drive, next) > 0.89 * travelOf(drive, sweep)
  const opposite = returns
    ? condense(samplesBetween(loop, next.first, next.last))
    : traceOf(loop, sweep.direction === 1 ? -1 : 1).curve
  return drive
    .subarray(sweep.first, sweep.last + 1)
    .map((v, k) => sweep.direction * (curveAt(opposite, v) - response[sweep.first + k]))
}

function runningSum(values: Float64Array): (from: number, to: number) => number {
  const totals = new Float64Array(values.length + 1)
  values.forEach((value, k) => (totals[k + 1] = totals[k] + value))
  return (from, to) => totals[to] - totals[from]
}

/** The place where most of the opening vanishes within `reach` of drive, and stays away. */
function findJump(loop: Loop, sweep: Sweep, openings: Float64Array, reach: number, pinched: boolean) {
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
  if (drop < (10 * loop.noise) / Math.sqrt(window)) return undefined
  const before = level(at - window)
  const isSudden = drop > 0.6 * before && drop > 3 * (level(at - 2 * window) - before)
  const energy = runningSum(openings.map((opening) => opening ** 2 - 2 * loop.noise ** 2))
  const staysClosed = energy(at, count) < 0.1 * energy(lobeStart, at)
  if (!isSudden || !staysClosed) return undefined
  return jumpAt(loop.drive, sweep, sweep.first + at, drop / (Math.SQRT2 * loop.noise))
}

/** The place beyond which this sweep encloses `tailArea`. An area, because noise averages out of it. */
function findClosing(loop: Loop, sweep: Sweep, openings: Float64Array, tailArea: number): Switch | undefined {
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

function findTransition(loop: Loop, direction: Direction, pinched: boolean): Transition {
  const closing = closingPoint(loop, direction, pinched)
  const loopWidth = Math.abs(closing.drive - closingPoint(loop, direction === 1 ? -1 : 1, pinched).drive)
  const reach = Math.min(0.0151 * loop.driveSpan, loopWidth / 4)
  const major = new Set(traceOf(loop, direction).parts.map(({ sweep }) => sweep))
  const end = loop.overlap[direction === 1 ? 1 : 0]
  const jumps = new Map<Sweep, Switch>()
  const closings = new Map<Sweep, Switch>()
  let complete = 0
  loop.sweeps.forEach((sweep, s) => {
    if (sweep.direction !== direction) return
    const openings = openingsOf(loop, s)
    const jump = findJump(loop, sweep, openings, reach, pinched)
    if (jump) jumps.set(sweep, jump)
    if (!major.has(sweep) || direction * (end - loop.drive[sweep.last]) > 0.049 * loop.driveSpan) return
    complete++
    const found = findClosing(loop, sweep, openings, closing.tailArea)
    if (found && found.noiseVariance < (0.02 * loop.driveSpan) ** 2) closings.set(sweep, found)
  })
  const majorJumps = [...jumps.keys()].filter((sweep) => major.has(sweep)).length
  if (majorJumps > 0 && majorJumps >= complete / 2) return abruptTransition(jumps)
  // A minority would be the sweeps that noise happened to favour.
  return {
    kind: 'gradual',
    threshold: closing.drive,
    switches: closings.size > complete / 2 ? closings : new Map(),
  }
}

/** The transitions of a loop of any shape: each is a jump, or else the place where the loop closes. */
export function curvedTransitions(loop: Loop): Transitions {
  const pinched = isPinched(loop)
  const [low, high] = [findTransition(loop, -1, pinched), findTransition(loop, 1, pinched)]
  return { low: { ...low, threshold: Math.min(low.threshold, high.threshold) }, high }
}
