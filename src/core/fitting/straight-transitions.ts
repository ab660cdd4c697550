import { extentOf, median, sum } from '../base'
import { branchSamples } from './branches'
import { fitCurve } from './curve-fit'
import { bestLineThresholds, fitLine, lineAt, lineCurve, type Line } from './lines'
import { sideOf, type MeasuredLoop } from './measured-loop'
import { squaredError } from './samples'
import type { Direction, Sweep } from './sweeps'
import { abruptTransition, faintTransition, jumpAt, type Transition, type Transitions } from './transition'

/** A gain in squared error of this many noise variances is not chance. */
const evidence = 12
/** In units of the noise. Between the two, a jump counts only if the lines' crossing cannot explain it. */
const leastJump = 2.5
const unmistakableJump = 6

/** Where a sweep passes from the line `left` to the line `entered`, if it clearly follows each in turn. */
function changePoint({ drive, response, noise }: MeasuredLoop, sweep: Sweep, left: Line, entered: Line) {
  let [cost, leastCost, index] = [0, 0, sweep.first]
  for (let i = sweep.first; i <= sweep.last; i++) {
    cost += (response[i] - lineAt(left, drive[i])) ** 2 - (response[i] - lineAt(entered, drive[i])) ** 2
    if (cost < leastCost) [leastCost, index] = [cost, i + 1]
  }
  if (Math.min(0, cost) - leastCost < evidence * noise ** 2) return undefined
  const [before, after] = [drive[index - 1], drive[index]].map((v) => lineAt(entered, v) - lineAt(left, v))
  const size = before * after > 0 ? Math.min(Math.abs(before), Math.abs(after)) / noise : 0
  return { sweep, index, size }
}

/**
 * Where the lines cross, if a switch there fits as well as one at `rival`. With no jump the readings barely
 * locate a threshold, and the best fit wanders far; the crossing does not.
 */
function seamlessThreshold(
  loop: MeasuredLoop,
  direction: Direction,
  left: Line,
  entered: Line,
  rival: number,
) {
  const crossing = (left.offset - entered.offset) / (entered.slope - left.slope)
  if (!(crossing > loop.overlap[0] && crossing < loop.overlap[1])) return undefined
  const { drive, response } = sideOf(loop, direction).samples
  const errorWith = (threshold: number) =>
    sum(drive.map((v, i) => (response[i] - lineAt(direction * (v - threshold) > 0 ? entered : left, v)) ** 2))
  return errorWith(crossing) - errorWith(rival) < 2 * evidence * loop.noise ** 2 ? crossing : undefined
}

function transitionBetween(
  loop: MeasuredLoop,
  direction: Direction,
  left: Line,
  entered: Line,
  best: number,
): Transition {
  const changes = loop.sweeps
    .filter((sweep) => sweep.direction === direction)
    .flatMap((sweep) => changePoint(loop, sweep, left, entered) ?? [])
  const size = changes.length > 0 ? median(changes.map((change) => change.size)) : 0
  const seamless =
    size < unmistakableJump ? seamlessThreshold(loop, direction, left, entered, best) : undefined
  if (seamless !== undefined || size < leastJump) return faintTransition(seamless ?? best)
  return abruptTransition(
    new Map(changes.map(({ sweep, index }) => [sweep, jumpAt(loop.drive, sweep, index, size)])),
  )
}

/** True if only noise is left around two lines, and curves would do no better. */
function linesSuffice(loop: MeasuredLoop, transitions: Transitions): boolean {
  const branches = branchSamples(loop, transitions)
  const range = extentOf(loop.drive)
  const count = sum(branches.map(({ drive }) => drive.length))
  const ofLines = sum(branches.map((samples) => squaredError(lineCurve(fitLine(samples), range), samples)))
  if (!(ofLines < 4 * count * loop.noise ** 2)) return false
  const ofCurves = sum(branches.map((samples) => squaredError(fitCurve(samples), samples)))
  const ofTraces = sum([loop.rising, loop.falling].map(({ curve, samples }) => squaredError(curve, samples)))
  return ofLines < 1.05 * Math.min(ofCurves, ofTraces) + 4 * evidence * loop.noise ** 2
}

/** The transitions of a device whose branches are straight, or nothing if they are not. */
export function straightTransitions(loop: MeasuredLoop): Transitions | undefined {
  const { thresholdLow, thresholdHigh } = bestLineThresholds(loop)
  let transitions = { low: faintTransition(thresholdLow), high: faintTransition(thresholdHigh) }
  // Jitter biases the first lines, and each round of cutting the sweeps at their own jumps mends them.
  for (let round = 0; round < 3; round++) {
    const [line1, line2] = branchSamples(loop, transitions).map(fitLine)
    transitions = {
      low: transitionBetween(loop, -1, line1, line2, thresholdLow),
      high: transitionBetween(loop, 1, line2, line1, thresholdHigh),
    }
  }
  const ordered = transitions.low.threshold <= transitions.high.threshold
  return ordered && linesSuffice(loop, transitions) ? transitions : undefined
}
