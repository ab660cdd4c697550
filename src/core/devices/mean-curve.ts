import { counting, keepRecent, once, width } from '../base'
import { curveKernel, meanOfBranchesKernel } from '../base/kernels/device-layouts'
import { type Curve, tabulateCurve } from './curve'
import { type Branches, type DeviceModel, type DeviceState, type Loop, play } from './device-model'

function memorylessModel(respond: (v: number) => number, kernel: DeviceModel['kernel']): DeviceModel {
  const advance: DeviceState['advance'] = (drives, responses, first, end) => {
    for (let j = first; j < end; j++) responses[j] = respond(drives[j])
  }
  return {
    start: () => ({ advance }),
    kernel: kernel && once(kernel),
    stepNanoseconds: kernel ? 3 : 25,
    isMemoryless: true,
  }
}

/** A device that only follows a curve. */
export const curveModel = (curve: Curve) => memorylessModel(tabulateCurve(curve), () => curveKernel(curve))

function meanOfBranches({ respond, packCurves, thresholdLow, thresholdHigh }: Branches): DeviceModel {
  return memorylessModel(
    (v) => (respond(v > thresholdHigh ? 1 : 2, v) + respond(v < thresholdLow ? 2 : 1, v)) / 2,
    packCurves && (() => meanOfBranchesKernel([thresholdLow, thresholdHigh], packCurves())),
  )
}

const TABLE_POINTS = 1000

function meanOfSweeps({ measurement }: DeviceModel, loop: Loop): DeviceModel {
  const range = measurement?.driveRange ?? loop.opening
  // One step past each end, where a relay on the very edge has switched too.
  const drive = counting(-1, TABLE_POINTS + 1).map((i) => range[0] + ((width(range) || 1) * i) / TABLE_POINTS)
  const up = play(loop.startSaturated('low'), drive)
  const down = play(loop.startSaturated('high'), [...drive].reverse()).reverse()
  return curveModel({ drive, response: drive.map((_, i) => (up[i] + down[i]) / 2) })
}

export const canCloseLoop = (model?: DeviceModel) => Boolean(model?.loop ?? model?.isMemoryless)

const closedLoops = keepRecent<DeviceModel, DeviceModel>(1)

/** The same device with its loop closed: at each drive, the mean of the major loop's rising and falling sides. */
export function withoutHysteresis(model: DeviceModel): DeviceModel {
  const { loop, branches, measurement, timeConstant } = model
  if (!loop) return model
  return closedLoops(model, [], () => ({
    ...(branches ? meanOfBranches(branches) : meanOfSweeps(model, loop)),
    measurement,
    timeConstant,
  }))
}
