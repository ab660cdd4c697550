import { traceOf, type Loop } from './loop'
import { rangeOf } from './numbers'
import { addSample, noSamples, type Samples } from './samples'
import { switchDrives, transitionOf, type Transitions } from './transition'

/**
 * The readings of the major loop on branch 1 and on branch 2. A sweep that jumped is cut at its own jump, so
 * that threshold jitter does not smear the branches into each other.
 */
export function branchSamples(loop: Loop, transitions: Transitions): [Samples, Samples] {
  const branches: [Samples, Samples] = [noSamples(), noSamples()]
  for (const direction of [1, -1] as const) {
    const [entered, left] = direction === 1 ? branches : [branches[1], branches[0]]
    const transition = transitionOf(transitions, direction)
    const { kind, threshold, switches } = transition
    const [earliest, latest] = rangeOf(switchDrives(transition))
    const room = direction * (loop.overlap[direction === 1 ? 1 : 0] - threshold)
    for (const { sweep, from } of traceOf(loop, direction).parts) {
      const jump = switches.get(sweep)
      for (let i = from; i <= sweep.last; i++) {
        const [v, response] = [loop.drive[i], loop.response[i]]
        const beyond = direction * (v - threshold)
        if (kind === 'gradual') {
          // The sweep itself continues the branch it leaves. It fades into the other, to put no step in it.
          addSample(left, v, response)
          if (beyond > 0) addSample(entered, v, response, beyond / Math.max(room, beyond))
        } else if (jump) addSample(i >= jump.index ? entered : left, v, response)
        else if (v < earliest || v > latest) addSample(beyond > 0 ? entered : left, v, response)
      }
    }
  }
  return branches
}
