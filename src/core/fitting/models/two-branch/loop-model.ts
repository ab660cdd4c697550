import { curveAt, type Curve } from '../../../devices/curve'
import type { Side, Thresholds } from '../../../devices/device-model'
import { branchModel } from '../../../devices/switching'
import type { Readings } from '../../../measurements/samples'
import { measureError } from '../../cross-validate'
import { findStart, playFrom } from '../../starts'

export interface LoopModel extends Thresholds {
  /** Followed after the drive has passed the high threshold. */
  branch1: Curve
  /** Followed after the drive has passed the low threshold. */
  branch2: Curve
}

export const asDevice = (loop: LoopModel) =>
  branchModel({ ...loop, initialBranch: 1, thresholdNoise: 0 }, (branch, v) =>
    curveAt(branch === 1 ? loop.branch1 : loop.branch2, v),
  )

/** Where the readings do not tell, as when they are held out, the device starts on the branch that its first switch leaves. */
function findReplaySide(loop: LoopModel, readings: Readings): Side {
  const beyond = readings.drive.find((v) => v < loop.thresholdLow || v > loop.thresholdHigh) ?? -Infinity
  return findStart<Side>(
    asDevice(loop),
    readings,
    beyond > loop.thresholdHigh ? ['low', 'high'] : ['high', 'low'],
  )
}

export const replay = (loop: LoopModel, readings: Readings, start = findReplaySide(loop, readings)) =>
  playFrom(asDevice(loop), start, readings)

/** The NRMSE, with each record played from its own start. */
export function replayError(loop: LoopModel, records: Readings[]): number {
  const traces = records.map((record) => ({ ...record, file: 0 }))
  return measureError(
    traces,
    records.map((record) => replay(loop, record)),
  )
}
