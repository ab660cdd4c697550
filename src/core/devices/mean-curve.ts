import { counting, width } from '../base'
import { tabulateCurve } from './curve'
import { type DeviceModel, type DeviceState, type Loop, play } from './device-model'

/** A device that only follows a curve. */
export function curveModel(respond: (v: number) => number): DeviceModel {
  const advance: DeviceState['advance'] = (drives, responses, first, end) => {
    for (let j = first; j < end; j++) responses[j] = respond(drives[j])
  }
  return { start: () => ({ advance }), stepNanoseconds: 20 }
}

const TABLE_POINTS = 1000

function findMeanCurve({ branches, measurement }: DeviceModel, loop: Loop): (v: number) => number {
  if (branches) {
    const { respond, thresholdLow, thresholdHigh } = branches
    return (v) => (respond(v > thresholdHigh ? 1 : 2, v) + respond(v < thresholdLow ? 2 : 1, v)) / 2
  }
  const range = measurement?.driveRange ?? loop.opening
  // One step past each end, where a relay on the very edge has switched too.
  const drive = counting(-1, TABLE_POINTS + 1).map((i) => range[0] + ((width(range) || 1) * i) / TABLE_POINTS)
  const up = play(loop.startSaturated('low'), drive)
  const down = play(loop.startSaturated('high'), [...drive].reverse()).reverse()
  return tabulateCurve({ drive, response: drive.map((_, i) => (up[i] + down[i]) / 2) })
}

/** The same device with its loop closed: at each drive, the mean of the major loop's rising and falling sides. */
export function withoutHysteresis(model: DeviceModel): DeviceModel {
  const { loop, measurement, lag } = model
  return loop ? { ...curveModel(findMeanCurve(model, loop)), measurement, lag } : model
}
