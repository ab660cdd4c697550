import { deviceKindOf, type Device } from '../devices/registry'
import type { Study } from '../study/schema'
import { taskKindOf } from '../tasks/registry'
import type { Masking } from './drive'
import { randomMask } from './random'

/** One row per input. */
export function maskOf({ task, input, seed }: Study, realisation: number): Float64Array[] {
  const inputCount = taskKindOf(task).inputCount(task)
  const mask = input.mask ?? randomMask(seed, realisation, inputCount, input.maskLength)
  return mask.map((row) => Float64Array.from(row))
}

export function maskingOf(study: Study, realisation: number, gain = study.input.gain): Masking {
  const scaledMask = maskOf(study, realisation).map((row) => row.map((value) => gain * value))
  return { scaledMask, seed: study.seed, realisation }
}

/** The engines' drive has no offset. They get the device moved the other way, which answers the same. */
export function drivenDevice({ device, input }: Study): Device {
  return input.offset === 0 ? device : deviceKindOf(device).shifted(device, input.offset)
}

/** V(k, m), less the offset. */
export function driveAt(
  { scaledMask }: Masking,
  inputs: Float64Array[],
  sample: number,
  step: number,
): number {
  let v = 0
  for (let i = 0; i < inputs.length; i++) v += inputs[i][sample] * scaledMask[i][step]
  return v
}
