import { randomMask } from '../base/random'
import type { Study } from '../study/schema'
import { inputCountOf } from '../study/shape'
import type { Masking } from './drive'

/** One row per input. The first node has the mask that a single device has. */
export function drawMask(study: Study, realisation: number, node = 0): Float64Array[] {
  const { input, seed } = study
  const count = inputCountOf(study)
  const mask = input.mask ?? randomMask(seed, realisation, count, input.maskLength, node * count)
  return mask.map((row) => Float64Array.from(row))
}

export function drawMasking(study: Study, realisation: number, node = 0): Masking {
  const scaledMask = drawMask(study, realisation, node).map((row) =>
    row.map((value) => study.input.gain * value),
  )
  return { scaledMask, seed: study.seed, realisation }
}

/** The drive V at one mask step of one sample, before the offset and any coupling are added. */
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
