import { allocate, doubles, kernels, withScratch } from './kernels/runtime'

/** Every draw is a function of the seed, one of these streams, the realisation, a row and a position in it. */
export const streams = {
  series: 0,
  mask: 1,
  thresholdNoise: 2,
  otherThresholdNoise: 3,
  readoutNoise: 4,
  spread: 5,
  links: 6,
  echoState: 7,
  shuffle: 8,
}

function rowOf(kernel: 'fillUniform' | 'fillNormal') {
  return (seed: number, stream: number, realisation: number, row: number, count: number) =>
    withScratch(() => {
      const out = allocate(count)
      kernels()[kernel](seed, stream, realisation, row, out, count)
      return doubles(out, count).slice()
    })
}

/** On [−1, 1). */
export const uniformRow = rowOf('fillUniform')
export const normalRow = rowOf('fillNormal')

/** A copy in another order, by Fisher and Yates. */
export function shuffled(values: Float64Array, seed: number, row: number): Float64Array {
  const copy = values.slice()
  uniformRow(seed, streams.shuffle, 0, row, copy.length).forEach((draw, i) => {
    const other = Math.floor(((draw + 1) / 2) * (i + 1))
    copy[i] = copy[other]
    copy[other] = values[i]
  })
  return copy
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
export function randomMask(
  seed: number,
  realisation: number,
  inputCount: number,
  length: number,
  firstRow = 0,
) {
  return Array.from({ length: inputCount }, (_, i) =>
    uniformRow(seed, streams.mask, realisation, firstRow + i, length),
  )
}
