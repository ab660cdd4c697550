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
  fitStarts: 9,
  probe: 10,
  bootstrap: 11,
}

type RowKey = [seed: number, stream: number, realisation: number, row: number]

function fill(kernel: 'fillUniform' | 'fillNormal', key: RowKey, out: Float64Array): Float64Array {
  withScratch(() => {
    const drawn = allocate(out.length)
    kernels()[kernel](...key, drawn, out.length)
    out.set(doubles(drawn, out.length))
  })
  return out
}

/** On [−1, 1). */
export function uniformRow(seed: number, stream: number, realisation: number, row: number, count: number) {
  return fill('fillUniform', [seed, stream, realisation, row], new Float64Array(count))
}

/** Fills `out` with normal draws of this standard deviation. At 0 it leaves `out` alone, which starts as zeros. */
export function fillNormal(
  seed: number,
  stream: number,
  realisation: number,
  row: number,
  deviation: number,
  out: Float64Array,
) {
  if (deviation === 0) return out
  fill('fillNormal', [seed, stream, realisation, row], out)
  for (let j = 0; j < out.length; j++) out[j] *= deviation
  return out
}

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

/** The numbers from 0 to `count` − 1, shuffled. */
export const randomOrder = (count: number, seed: number) =>
  shuffled(
    new Float64Array(count).map((_, k) => k),
    seed,
    0,
  )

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

/** Uniform draws become ±1. */
export const toSigns = (draws: Float64Array) => draws.map((draw) => (draw < 0 ? -1 : 1))
