import { extentOf, sum } from '../base'
import { accelerator } from '../base/kernels/accelerated'
import { type Address, allocate, bytes, doubles, kernels, reserve } from '../base/kernels/runtime'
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
  /** No drive is larger in size. */
  bound: number
  /** Room for one sample's noise or pattern. */
  scratch: Address
}

export function loadDrive({ inputs, largestInputs }: Workload, masking: Masking): Drive {
  const { scaledMask } = masking
  const maskLength = scaledMask[0].length
  const words = Math.ceil(maskLength / 64)
  const weights = allocate(scaledMask.length * words * 64)
  scaledMask.forEach((row, i) => doubles(weights + i * words * 64 * 8, maskLength).set(row))
  const scratch = allocate(words * 65)
  const bound = sum(scaledMask.map((row, i) => largestInputs[i] * Math.max(...extentOf(row).map(Math.abs))))
  return { ...masking, inputs, inputCount: scaledMask.length, weights, maskLength, words, bound, scratch }
}

export function switchingArguments(drive: Drive, switching: Switching) {
  const { inputs, inputCount, weights, maskLength, seed, realisation, scratch } = drive
  const { thresholdLow, thresholdHigh, thresholdNoise } = switching
  const noise = [thresholdNoise, seed, streams.thresholdNoise, realisation, scratch] as const
  return [inputs, inputCount, weights, maskLength, thresholdLow, thresholdHigh, ...noise] as const
}

/** If so, every sample has the same pattern, and the series need not be searched for the last switch. */
function neverSwitches(
  { bound }: Drive,
  { thresholdLow, thresholdHigh, thresholdNoise }: Switching,
): boolean {
  return thresholdNoise === 0 && -bound >= thresholdLow && bound <= thresholdHigh
}

/** 1 if the device is on branch 1 just before `sample`, else 0. */
export function branchBitBefore(drive: Drive, switching: Switching, sample: number): number {
  const initial = switching.initialBranch === 1 ? 1 : 0
  if (neverSwitches(drive, switching)) return initial
  const scratch = drive.scratch + drive.words * 64 * 8
  return kernels().branchBefore(...switchingArguments(drive, switching), sample, initial, scratch)
}

/** The branch at every mask step of the samples from `first` up to `end`, one bit each. */
export function branchPatterns(drive: Drive, switching: Switching, first: number, end: number): Address {
  const out = reserve((end - first) * drive.words)
  const before = branchBitBefore(drive, switching, first)
  const found = neverSwitches(drive, switching) ? 1 : end - first
  const native = switching.thresholdNoise === 0 ? accelerator() : undefined
  if (native) {
    const { inputs, inputCount, weights, maskLength } = drive
    const masked = [inputs + first * inputCount * 8, inputCount, weights, maskLength] as const
    const thresholds = [switching.thresholdLow, switching.thresholdHigh] as const
    native.findPatterns(kernels().memory.buffer, ...masked, ...thresholds, found, before, out)
  } else kernels().branchPatterns(...switchingArguments(drive, switching), first, first + found, before, out)
  const all = bytes(out, (end - first) * drive.words * 8)
  for (let filled = found * drive.words * 8; filled < all.length; filled *= 2)
    all.copyWithin(filled, 0, filled)
  return out
}
