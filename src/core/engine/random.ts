import { allocate, doubles, kernels, withScratch } from './kernels/runtime'

/** Every draw is a function of the seed, one of these streams, the realisation, a row and a position in it. */
export const streams = { series: 0, mask: 1, thresholdNoise: 2 }

function uniformRow(seed: number, stream: number, realisation: number, row: number, count: number) {
  return withScratch(() => {
    const out = allocate(count)
    kernels().fillUniform(seed, stream, realisation, row, out, count)
    return doubles(out, count).slice()
  })
}

/** Uniform on [−1, 1), shared by all realisations. */
export function randomSeries(seed: number, length: number): Float64Array {
  return uniformRow(seed, streams.series, 0, 0, length)
}

/** Moves a chaotic system's start, each value by less than 1. Seed 1 keeps the customary start. */
export function startShift(seed: number, variables: number): Float64Array {
  return seed === 1 ? new Float64Array(variables) : randomSeries(seed, variables)
}

/** One row per input, uniform on [−1, 1). A longer mask extends a shorter one. */
export function randomMask(seed: number, realisation: number, inputCount: number, length: number) {
  return Array.from({ length: inputCount }, (_, i) => uniformRow(seed, streams.mask, realisation, i, length))
}
