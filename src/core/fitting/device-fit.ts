import type { Range } from '../base'
import type { Curve } from '../devices/curve'
import type { Thresholds } from '../devices/device-model'
import { branchSamples } from './branches'
import { extendCurve, fitCurve } from './curve-fit'
import { curvedTransitions } from './curved-transitions'
import { bestLineThresholds, fitLine, type Line } from './lines'
import type { LoopModel } from './loop-model'
import type { MeasuredLoop } from './measured-loop'
import { joinSamples } from './samples'
import { straightTransitions } from './straight-transitions'
import type { Direction } from './sweeps'
import { faintTransition, type Switch, type Transition, type Transitions } from './transition'

interface DeviceFit {
  model: LoopModel
  lines: { branches: Line[] } & Thresholds
  /** As measured, whatever thresholds were given. Absent without hysteresis. */
  transitions?: Transitions
}

/** Given thresholds win, and push an estimated one ahead of them. */
function chooseThresholds(low: number, high: number, given: Partial<Thresholds>): Thresholds {
  const thresholdLow = given.thresholdLow ?? Math.min(low, given.thresholdHigh ?? low)
  return { thresholdLow, thresholdHigh: given.thresholdHigh ?? Math.max(high, thresholdLow) }
}

/** Measured jumps still part the branches, unless the threshold is past them all and puts them inside one. */
function movedTo(
  loop: MeasuredLoop,
  direction: Direction,
  transition: Transition,
  threshold: number,
): Transition {
  const isPast = ({ index }: Switch) => direction * (threshold - loop.drive[index]) > 0
  const swallowsJumps =
    transition.shape === 'abrupt' &&
    threshold !== transition.threshold &&
    [...transition.switches.values()].every(isPast)
  return swallowsJumps ? { shape: 'gradual', threshold, switches: new Map() } : { ...transition, threshold }
}

function linesAround(loop: MeasuredLoop, thresholds: Thresholds): DeviceFit['lines'] {
  const cuts = {
    low: faintTransition(thresholds.thresholdLow),
    high: faintTransition(thresholds.thresholdHigh),
  }
  return { branches: branchSamples(loop, cuts).map(fitLine), ...thresholds }
}

export function fitOpenLoop(loop: MeasuredLoop, range: Range, given: Partial<Thresholds>): DeviceFit {
  const straight = straightTransitions(loop)
  const transitions = straight ?? curvedTransitions(loop)
  const thresholds = chooseThresholds(transitions.low.threshold, transitions.high.threshold, given)
  const low = movedTo(loop, -1, transitions.low, thresholds.thresholdLow)
  const high = movedTo(loop, 1, transitions.high, thresholds.thresholdHigh)
  const samples = branchSamples(loop, { low, high })
  const [branch1, branch2] = samples.map((branch) => extendCurve(fitCurve(branch), range))
  const lines =
    straight && low.shape !== 'gradual' && high.shape !== 'gradual'
      ? { branches: samples.map(fitLine), ...thresholds }
      : linesAround(loop, straight ? thresholds : bestLineThresholds(loop, given))
  return { model: { branch1, branch2, ...thresholds }, lines, transitions }
}

/** The thresholds have no effect here, and sit at the quarters of the range unless given. */
export function fitSingleCurve(
  loop: MeasuredLoop,
  centre: Curve,
  range: Range,
  given: Partial<Thresholds>,
): DeviceFit {
  const thresholds = chooseThresholds(
    0.75 * range[0] + 0.25 * range[1],
    0.25 * range[0] + 0.75 * range[1],
    given,
  )
  const curve = extendCurve(centre, range)
  const line = fitLine(joinSamples(loop.rising.samples, loop.falling.samples))
  return {
    model: { branch1: curve, branch2: curve, ...thresholds },
    lines: { branches: [line, line], ...thresholds },
  }
}
