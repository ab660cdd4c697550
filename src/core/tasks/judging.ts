// Scores from a readout's outputs, for any choice of the blocks into which the tested samples are cut.
import { mean, sum } from '../base'
import type { Scoring } from './scoring'

/** Some tested samples, with an array for each target. */
export interface Block {
  targets: Float64Array[]
  outputs: Float64Array[]
}

/** The task's metrics over the blocks at these places. A bootstrap picks some of them several times. */
export type Judge = (picks: number[]) => number[]

/** The count, then the sums of y, y², p, p², y·p and (y − p)², where the target y and the output p are less `centre`. */
function sumUp(targets: Float64Array, outputs: Float64Array, centre: number): Float64Array {
  const sums = new Float64Array(7)
  for (let k = 0; k < targets.length; k++) {
    const y = targets[k] - centre
    const p = outputs[k] - centre
    sums[0]++
    sums[1] += y
    sums[2] += y * y
    sums[3] += p
    sums[4] += p * p
    sums[5] += y * p
    sums[6] += (y - p) ** 2
  }
  return sums
}

interface Judging {
  scoring: Scoring
  targetSpans?: number[]
  /** Whether the outputs come from the readouts of several folds. */
  isPooled: boolean
}

export function judgeErrors(blocks: Iterable<Block>, { scoring, targetSpans, isPooled }: Judging): Judge {
  let centres: number[] | undefined
  const sums = Array.from(blocks, ({ targets, outputs }) => {
    const own = (centres ??= targets.map(mean))
    return targets.map((values, t) => sumUp(values, outputs[t], own[t]))
  })
  return (picks) => {
    const measured = sums[0].map((first, t) => {
      const [n, y, yy, p, pp, yp, errors] = first.map((_, i) => sum(picks.map((b) => sums[b][t][i])))
      const [ofTargets, ofOutputs, shared] = [yy - (y * y) / n, pp - (p * p) / n, yp - (y * p) / n]
      const variance = (ofTargets / n) * (targetSpans?.[t] ?? 1) ** 2
      if (scoring.convention !== 'correlation') return { error: errors / ofTargets, variance }
      // A readout that knows nothing gives the mean of the other folds, which falls wherever a fold's own rises.
      const isVoid = ofOutputs <= 0 || (isPooled && shared < 0)
      return { error: 1 - (isVoid ? 0 : shared ** 2 / (ofTargets * ofOutputs)), variance }
    })
    return scoring.scores(
      measured.map(({ error }) => error),
      measured.map(({ variance }) => variance),
    )
  }
}
