import type { Lines, Switching } from '../../devices/device-model'
import { buildModel } from '../../devices/registry'
import { twoBranchModel } from '../../devices/two-branch'
import type { Masking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { isPlain } from '../../study/shape'
import type { Workload } from '../workload'
import { type Network, UNSCALED } from './network'
import { kernelPass } from './network-kernel'
import type { Reservoir } from './reservoir'
import { streamed } from './stream'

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

export function straightReservoir(workload: Workload, masking: Masking, device: StraightDevice): Reservoir {
  const { scaledMask, seed, realisation } = masking
  const width = scaledMask[0].length
  const network: Network = {
    nodes: [{ scaledMask, stretch: 0, bias: 0, links: [] }],
    steps: width,
    offset: 0,
    isCoupled: false,
    thresholdNoise: device.thresholdNoise,
    responseScale: UNSCALED,
    seed,
    realisation,
  }
  return {
    width,
    responder: streamed(width, kernelPass(network, twoBranchModel(device).kernel!(), workload)),
  }
}
