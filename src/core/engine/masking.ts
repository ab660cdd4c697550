import type { Study } from '../study/schema'
import { inputCountOf } from '../study/shape'
import type { Series } from '../tasks/series'
import type { Masking } from './drive'
import { randomMask } from './random'

/** One row per input. The first node has the mask that a single device has. */
export function maskOf(study: Study, realisation: number, node = 0): Float64Array[] {
  const { input, seed } = study
  const count = inputCountOf(study)
  const mask = input.mask ?? randomMask(seed, realisation, count, input.maskLength, node * count)
  return mask.map((row) => Float64Array.from(row))
}

export function maskingOf(study: Study, realisation: number, node = 0): Masking {
  const scaledMask = maskOf(study, realisation, node).map((row) =>
    row.map((value) => study.input.gain * value),
  )
  return { scaledMask, seed: study.seed, realisation }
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

/** The lowest and highest drive that any of the study's masks can make. */
export function driveRange({ input: { mask, gain, offset } }: Study, { inputs }: Series): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  const include = (v: number) => ([low, high] = [Math.min(low, v), Math.max(high, v)])
  for (let k = 0; k < inputs[0].length; k++)
    if (mask)
      mask[0].forEach((_, m) => include(gain * inputs.reduce((sum, u, i) => sum + u[k] * mask[i][m], 0)))
    else for (const side of [-1, 1]) include(side * gain * inputs.reduce((sum, u) => sum + Math.abs(u[k]), 0))
  return [offset + low, offset + high]
}

/** Grid values are rounded, so a drive may pass an end of the range by this share of it. */
const RANGE_SLACK = 1e-3

export function isWithinRange([low, high]: [number, number], [least, most]: [number, number]): boolean {
  const slack = RANGE_SLACK * (most - least)
  return low >= least - slack && high <= most + slack
}
