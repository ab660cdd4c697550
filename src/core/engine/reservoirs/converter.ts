// Read-out noise is added to a row, which is then rounded to the converter's levels. The converter spans the
// noiseless training responses in 2ᵇ equal bins, gives each bin's middle, and clips beyond them.
import type { Range, Section } from '../../base'
import { loadNoise } from '../../base/kernels/accelerated'
import { allocate, copyDoubles, doubles, kernels, OVERRUN, withScratch } from '../../base/kernels/runtime'
import { fillNormal, streams } from '../../base/random'
import type { Study } from '../../study/schema'
import type { HeldRows } from './kept-rows'
import { BLOCK_ROWS, type Reservoir } from './reservoir'
import type { RowSource } from './stream'

export interface Converter {
  seed: number
  realisation: number
  noise: number
  low: number
  /** 0 if nothing is rounded. */
  bin: number
  levels: number
}

function findExtent({ width, responder }: Reservoir, { first, count }: Section): Range {
  return withScratch(() => {
    const [extent, block] = [copyDoubles([Infinity, -Infinity]), allocate(BLOCK_ROWS * width)]
    const respond = responder(first, first + count, 0)
    for (let done = 0; done < count; done += BLOCK_ROWS) {
      const rows = Math.min(BLOCK_ROWS, count - done)
      respond(first + done, rows, block, width)
      kernels().widenExtent(block, rows * width, extent)
    }
    return [...doubles(extent, 2)] as Range
  })
}

export function buildConverter(
  { readout: { noise, bits }, seed }: Study,
  realisation: number,
  noiseless: Reservoir,
  train: Section,
): Converter {
  const [low, high] = bits > 0 ? findExtent(noiseless, train) : [0, 0]
  const levels = 2 ** bits
  return { seed, realisation, noise, low, bin: (high - low) / levels, levels }
}

export function convertRow(
  { seed, realisation, noise, low, bin, levels }: Converter,
  row: Float64Array,
  sample: number,
): void {
  const draws = fillNormal(
    seed,
    streams.readoutNoise,
    realisation,
    sample,
    noise,
    new Float64Array(row.length),
  )
  for (let j = 0; j < row.length; j++) {
    row[j] += draws[j]
    if (bin > 0)
      row[j] = low + bin * (Math.min(levels - 1, Math.max(0, Math.floor((row[j] - low) / bin))) + 0.5)
  }
}

/** Standard normal draws, so that one set serves any level of noise. */
export const drawUnitNoise =
  ({ seed, realisation }: Converter, width: number): HeldRows =>
  () => {
    const draws = allocate(BLOCK_ROWS * width + OVERRUN)
    const draw = loadNoise(
      { seed, stream: streams.readoutNoise, realisation, deviation: 1 },
      BLOCK_ROWS,
      width,
    )
    return (first, count) => (draw(first, count, 0, draws), draws)
  }

/** {@link convertRow} for blocks in kernel memory. */
export const converting =
  (
    { noise, low, bin, levels }: Converter,
    width: number,
    responses: HeldRows,
    unitNoise: HeldRows,
  ): RowSource =>
  (start, end) => {
    const { addNoise, copyRows, roundToLevels } = kernels()
    const [respond, draw] = [responses(start, end), noise > 0 && unitNoise(start, end)]
    return (first, count, out, stride) => {
      if (draw) addNoise(respond(first, count), count, width, out, stride, draw(first, count), noise)
      else copyRows(respond(first, count), count, width, out, stride)
      if (bin > 0) roundToLevels(out, count, width, stride, low, bin, levels)
    }
  }
