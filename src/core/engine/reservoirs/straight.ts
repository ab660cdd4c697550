import type { Lines, Switching } from '../../devices/device-kind'
import { modelOf } from '../../devices/registry'
import type { Study } from '../../study/schema'
import { isPlain } from '../../study/shape'
import { branchPatterns, driveOf, type Masking } from '../drive'
import { kernels } from '../kernels/runtime'
import type { Workload } from '../workload'
import type { Reservoir } from './reservoir'

export type StraightDevice = Lines & Switching

/**
 * The study's device, if it is one that the kernels can run. Their drive has no offset, so the device is moved the
 * other way, which answers the same.
 */
export function straightDeviceOf(study: Study): StraightDevice | undefined {
  const model = modelOf(study.device)
  if (!model?.lines || !isPlain(study)) return undefined
  const { a1, b1, a2, b2 } = model.lines
  const { thresholdLow, thresholdHigh, thresholdNoise, initialBranch } = model.loop
  const { offset } = study.input
  return {
    a1,
    a2,
    b1: b1 + a1 * offset,
    b2: b2 + a2 * offset,
    thresholdLow: thresholdLow - offset,
    thresholdHigh: thresholdHigh - offset,
    thresholdNoise,
    initialBranch,
  }
}

/** Builds each block as it is needed, so no state matrix is ever held. */
export function straightReservoir(workload: Workload, masking: Masking, device: StraightDevice): Reservoir {
  const { a1, b1, a2, b2 } = device
  return {
    width: masking.scaledMask[0].length,
    responder(start, end) {
      const drive = driveOf(workload, masking)
      const patterns = branchPatterns(drive, device, start, end)
      const { inputs, inputCount, weights, maskLength, words } = drive
      return (first, count, out, stride) => {
        const samples = inputs + first * inputCount * 8
        const bits = patterns + (first - start) * words * 8
        kernels().respond(samples, inputCount, weights, maskLength, bits, count, a1, b1, a2, b2, out, stride)
      }
    },
  }
}
