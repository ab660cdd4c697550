// Finds the thresholds and the branches of a loop, and its nearest straight lines. All is in the units of the data.
import { extentOf, type Range, sum } from '../../../base'
import type { Thresholds } from '../../../devices/device-model'
import { joinSamples, type Readings, splitAtJoins } from '../../../measurements/samples'
import { countCycles, type Direction, findSweeps } from '../../../measurements/sweeps'
import { extendCurve } from '../curve/fit-curve'
import { fitSmoothCurve } from '../curve/smooth-curve'
import { branchSamples } from './branches'
import { curvedTransitions } from './curved-transitions'
import { bestLineThresholds, fitLine } from './lines'
import { type MeasuredLoop, NEAR, prepareLoop } from './major-loop'
import { isOpen } from './opening'
import { straightTransitions } from './straight-transitions'
import { faintAt, pooledSpread, type Switch, type Transition } from './transition'

/** The user's thresholds are kept. An estimated one is moved if it would lie on the wrong side of theirs. */
function chooseThresholds(low: number, high: number, given: Partial<Thresholds>): Thresholds {
  const thresholdLow = given.thresholdLow ?? Math.min(low, given.thresholdHigh ?? low)
  return { thresholdLow, thresholdHigh: given.thresholdHigh ?? Math.max(high, thresholdLow) }
}

/** A transition at the user's threshold. If that lies past all its jumps, they become part of the branch that it leaves. */
function movedTo({ drive }: Readings, direction: Direction, from: Transition, threshold: number): Transition {
  const isPast = ({ index }: Switch) => direction * (threshold - drive[index]) > 0
  const passesJumps =
    from.shape === 'abrupt' && threshold !== from.threshold && [...from.switches.values()].every(isPast)
  return passesJumps ? { shape: 'gradual', threshold, switches: new Map() } : { ...from, threshold }
}

function fitOpenLoop(loop: MeasuredLoop, range: Range, given: Partial<Thresholds>) {
  const straight = straightTransitions(loop)
  const transitions = straight ?? curvedTransitions(loop)
  const thresholds = chooseThresholds(transitions.low.threshold, transitions.high.threshold, given)
  const low = movedTo(loop, -1, transitions.low, thresholds.thresholdLow)
  const high = movedTo(loop, 1, transitions.high, thresholds.thresholdHigh)
  const samples = branchSamples(loop, { low, high })
  const [branch1, branch2] = samples.map((branch) => extendCurve(fitSmoothCurve(branch), range))
  const ofLines = straight ? thresholds : bestLineThresholds(loop, given)
  const areLines = straight && low.shape !== 'gradual' && high.shape !== 'gradual'
  const lines = (areLines ? samples : branchSamples(loop, faintAt(ofLines))).map(fitLine)
  return { model: { ...thresholds, branch1, branch2 }, lines, ofLines, transitions }
}

/** The thresholds have no effect here, and sit at the quarters of the range unless given. */
function fitSingleCurve(loop: MeasuredLoop, range: Range, given: Partial<Thresholds>) {
  const [low, high] = range
  const ofLines = chooseThresholds(0.75 * low + 0.25 * high, 0.25 * low + 0.75 * high, given)
  const samples = joinSamples(loop.rising.samples, loop.falling.samples)
  const [curve, line] = [extendCurve(fitSmoothCurve(samples), range), fitLine(samples)]
  const model = { ...ofLines, branch1: curve, branch2: curve }
  return { model, lines: [line, line], ofLines, transitions: undefined }
}

/** A threshold that is not `given` is estimated. The readings have to hold sweeps both ways. */
export function fitLoop(readings: Readings, given: Partial<Thresholds> = {}) {
  const [driveRange, loop] = [extentOf(readings.drive), prepareLoop(readings)]
  const records = splitAtJoins(readings)
  const cyclesOf = ({ drive }: Readings) => countCycles(drive, findSweeps(drive))
  // Records may be parts of one cycle, or runs whose loose ends do not add up to one.
  const cycles = Math.min(cyclesOf(readings), sum(records.map(cyclesOf)) || Infinity)
  const { transitions, ...fit } = (isOpen(loop) ? fitOpenLoop : fitSingleCurve)(loop, driveRange, given)
  // A jump where the sweep turns, as that of a charging current, shows no threshold.
  const isAtEnd = (v: number) => driveRange.some((end) => Math.abs(v - end) < NEAR.step * loop.driveSpan)
  const shapes = [transitions?.low, transitions?.high].map((own) =>
    own && isAtEnd(own.threshold) ? 'gradual' : own?.shape,
  )
  return {
    ...fit,
    records,
    driveRange,
    /** As measured, whatever thresholds were given. A loop whose opening is within the noise has no `transitions`. */
    sweeps: { loop, cycles, transitions },
    thresholdSpread: transitions && cycles > 1 ? pooledSpread(transitions) : undefined,
    isGradual: shapes.every((shape) => shape === 'gradual'),
    hasJump: shapes.includes('abrupt'),
  }
}

export type SweepFit = ReturnType<typeof fitLoop>
