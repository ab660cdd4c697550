import { sideOf, type MeasuredLoop } from './measured-loop'
import { closingPoint, isPinched } from './opening'
import { findClosing, findJumps, measureOpenings, returnOf } from './sweep-switches'
import type { Direction, Sweep } from './sweeps'
import {
  abruptTransition,
  faintTransition,
  type Switch,
  type Transition,
  type Transitions,
} from './transition'

function findTransition(loop: MeasuredLoop, direction: Direction, pinched: boolean): Transition {
  const closing = closingPoint(loop, direction, pinched)
  const loopWidth = Math.abs(closing.drive - closingPoint(loop, direction === 1 ? -1 : 1, pinched).drive)
  const end = loop.overlap[direction === 1 ? 1 : 0]
  const major = new Set(sideOf(loop, direction).parts.map(({ sweep }) => sweep))
  const isComplete = (sweep: Sweep) =>
    major.has(sweep) && direction * (end - loop.drive[sweep.last]) < 0.049 * loop.driveSpan
  const half = loop.sweeps.filter(isComplete).length / 2

  const jumps = findJumps(loop, direction, Math.min(0.0151 * loop.driveSpan, loopWidth / 4), pinched)
  const majorJumps = [...jumps.keys()].filter((sweep) => major.has(sweep)).length
  if (majorJumps > 0 && majorJumps >= half) return abruptTransition(jumps)
  if (closing.meeting !== undefined) return faintTransition(closing.meeting)

  const closings = new Map<Sweep, Switch>()
  loop.sweeps.forEach((sweep, s) => {
    const back = isComplete(sweep) && returnOf(loop, s, closing.drive)
    const found = back && findClosing(loop, sweep, measureOpenings(loop, sweep, back), closing.tailArea)
    if (found && found.noiseVariance < (0.02 * loop.driveSpan) ** 2) closings.set(sweep, found)
  })
  // A minority would be the sweeps that noise happened to favour.
  return {
    shape: 'gradual',
    threshold: closing.drive,
    switches: closings.size >= half ? closings : new Map(),
  }
}

/** The transitions of a loop of any shape: each is a jump, or else the place where the loop closes. */
export function curvedTransitions(loop: MeasuredLoop): Transitions {
  const pinched = isPinched(loop)
  const [low, high] = [findTransition(loop, -1, pinched), findTransition(loop, 1, pinched)]
  return { low: { ...low, threshold: Math.min(low.threshold, high.threshold) }, high }
}
