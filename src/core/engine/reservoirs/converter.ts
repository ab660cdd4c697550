import { extentOf } from '../../base'
import { fillNormal, streams } from '../../base/random'
import type { Study } from '../../study/schema'

/**
 * Adds read-out noise to a row, then rounds it to the converter's levels. The converter spans the noiseless training
 * responses in 2ᵇ equal bins, gives each bin's middle, and clips beyond them.
 */
export function buildConverter(
  { readout: { noise, bits }, seed }: Study,
  realisation: number,
  training: Float64Array,
) {
  const [low, high] = bits > 0 ? extentOf(training) : [0, 0]
  const levels = 2 ** bits
  const bin = (high - low) / levels
  let draws: Float64Array | undefined
  return (row: Float64Array, sample: number): void => {
    draws ??= new Float64Array(row.length)
    fillNormal(seed, streams.readoutNoise, realisation, sample, noise, draws)
    for (let j = 0; j < row.length; j++) row[j] += draws[j]
    if (bits > 0 && bin > 0)
      for (let j = 0; j < row.length; j++)
        row[j] = low + bin * (Math.min(levels - 1, Math.max(0, Math.floor((row[j] - low) / bin))) + 0.5)
  }
}
