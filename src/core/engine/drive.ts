import { type Address, allocate, doubles, kernels } from '../base/kernels/runtime'
import { streams } from '../base/random'
import type { Switching } from '../devices/device-model'
import type { Masking } from '../study/masking'
import type { Workload } from './workload'

/** V(k, m) = Σᵢ uᵢ(k)·weightsᵢ(m), in kernel memory. */
export interface Drive extends Masking {
  inputs: Address
  inputCount: number
  /** The scaled mask, each row padded to `words` × 64 values. */
  weights: Address
  maskLength: number
  /** 64-bit words in a pattern, which has one bit per mask step, set on branch 1. */
  words: number
  /** Room for one sample's noise or pattern. */
  scratch: Address
}

export function loadDrive({ inputs }: Workload, masking: Masking): Drive {
  const { scaledMask } = masking
  const maskLength = scaledMask[0].length
  const words = Math.ceil(maskLength / 64)
  const weights = allocate(scaledMask.length * words * 64)
  scaledMask.forEach((row, i) => doubles(weights + i * words * 64 * 8, maskLength).set(row))
  const scratch = allocate(words * 65)
  return { ...masking, inputs, inputCount: scaledMask.length, weights, maskLength, words, scratch }
}

export function switchingArguments(drive: Drive, switching: Switching) {
  const { inputs, inputCount, weights, maskLength, seed, realisation, scratch } = drive
  const { thresholdLow, thresholdHigh, thresholdNoise } = switching
  const noise = [thresholdNoise, seed, streams.thresholdNoise, realisation, scratch] as const
  return [inputs, inputCount, weights, maskLength, thresholdLow, thresholdHigh, ...noise] as const
}

/** 1 if the device is on branch 1 just before `sample`, else 0. */
export function branchBitBefore(drive: Drive, switching: Switching, sample: number): number {
  const initial = switching.initialBranch === 1 ? 1 : 0
  const scratch = drive.scratch + drive.words * 64 * 8
  return kernels().branchBefore(...switchingArguments(drive, switching), sample, initial, scratch)
}

/** The branch at every mask step of the samples from `first` up to `end`, one bit each. */
export function branchPatterns(drive: Drive, switching: Switching, first: number, end: number): Address {
  const out = allocate((end - first) * drive.words)
  const before = branchBitBefore(drive, switching, first)
  kernels().branchPatterns(...switchingArguments(drive, switching), first, end, before, out)
  return out
}
