import { squaredDeviations, squaredDistance } from '../base'
import { curveAt, type Curve } from '../devices/curve'
import { play, type Branch, type Thresholds } from '../devices/device-model'
import { branchModel, nextBranch } from '../devices/switching'

export interface LoopModel extends Thresholds {
  /** Followed after the drive has passed the high threshold. */
  branch1: Curve
  /** Followed after the drive has passed the low threshold. */
  branch2: Curve
  /** Where a replay starts. If absent, on the branch that the first threshold crossing leaves. */
  initialBranch?: Branch
}

/** The branch that the first threshold crossing makes the device leave. */
function branchLeftFirst({ thresholdLow, thresholdHigh }: Thresholds, drive: ArrayLike<number>): Branch {
  for (let i = 0; i < drive.length; i++)
    for (const branch of [1, 2] as const)
      if (nextBranch(branch, drive[i], thresholdLow, thresholdHigh) !== branch) return branch
  return 1
}

/** The model's response to a sweep. */
export function replay(model: LoopModel, drive: ArrayLike<number>): Float64Array {
  const { branch1, branch2, initialBranch = branchLeftFirst(model, drive) } = model
  const { start } = branchModel({ ...model, initialBranch, thresholdNoise: 0 }, (branch, v) =>
    curveAt(branch === 1 ? branch1 : branch2, v),
  )
  return play(start(), drive)
}

/** The NRMSE of {@link replay} against the responses that were measured. */
export function replayError(model: LoopModel, drive: Float64Array, response: Float64Array): number {
  return Math.sqrt(squaredDistance(replay(model, drive), response) / squaredDeviations(response))
}
