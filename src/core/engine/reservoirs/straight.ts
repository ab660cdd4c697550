import { kernels } from '../../base/kernels/runtime'
import type { Lines, Switching } from '../../devices/device-model'
import { buildModel } from '../../devices/registry'
import type { Masking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { isPlain } from '../../study/shape'
import { branchPatterns, loadDrive } from '../drive'
import type { Workload } from '../workload'
import type { Reservoir } from './reservoir'

type StraightDevice = Lines & Switching

/**
 * The study's device, if it is a single one with straight branches, which the kernels can run. The kernels add no
 * offset to the drive, so the lines and thresholds are shifted to make up for it.
 */
export function straightDeviceOf(study: Study): StraightDevice | undefined {
  const model = buildModel(study.device)
  if (!model?.lines || !model.branches || !isPlain(study)) return undefined
  const { a1, b1, a2, b2 } = model.lines
  const { thresholdLow, thresholdHigh, thresholdNoise, initialBranch } = model.branches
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
      const drive = loadDrive(workload, masking)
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
