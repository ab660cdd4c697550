import {
  allocate,
  copyDoubles,
  copyIntegers,
  doubles,
  kernels,
  withScratch,
  type Address,
} from '../../base/kernels/runtime'
import type { Lines } from '../../devices/device-model'
import type { Drive } from '../drive'
import type { Channel, Channels } from './channels'
import type { Basis } from './moments'

/** The readout's columns and then the targets, each as `span` basis signals with one set of coefficients per part. */
export interface Features {
  /** Columns that have a weight, the bias included. */
  count: number
  rows: number
  span: number
  signals: Address
  coefficients: Address
}

/**
 * A step is the vector (1, weights). A channel with more steps than that vector has entries is rotated into
 * just that many. The rotation is orthogonal, so ridge regression gives the same predictions.
 */
function stepVectors({ scaledMask }: Drive, { firstStep, endStep }: Channel): number[] {
  const length = scaledMask.length + 1
  const vectors: number[] = []
  for (let step = firstStep; step < endStep; step++) {
    vectors.push(1)
    for (const row of scaledMask) vectors.push(row[step])
  }
  if (endStep - firstStep <= length) return vectors
  return withScratch(() => {
    const r = allocate(length * length)
    kernels().absorbRows(copyDoubles(vectors), endStep - firstStep, length, r, allocate(length))
    return Array.from(doubles(r, length * length))
  })
}

/** I = a2·V + b2 + s·((a1 − a2)·V + (b1 − b2)) is linear in the lines, so each part is one set of lines. */
export function buildFeatures(
  drive: Drive,
  channels: Channels,
  basis: Basis,
  targets: number,
  parts: Lines[],
): Features {
  const length = drive.inputCount + 1
  const span = 2 * length
  const variables = basis.channelOf.indexOf(0)
  const signals: number[] = []
  const coefficients = parts.map((): number[] => [])
  channels.list.forEach((channel, c) => {
    stepVectors(drive, channel).forEach((value, at) => {
      const i = at % length
      const switched = variables + c * length + i
      signals.push(basis.variableOf[switched], switched)
      parts.forEach(({ a1, b1, a2, b2 }, p) => {
        if (i === 0) coefficients[p].push(b2 * value, (b1 - b2) * value)
        else coefficients[p].push(a2 * value, (a1 - a2) * value)
      })
    })
  })
  const count = signals.length / span + 1
  for (const variable of [0, ...Array.from({ length: targets }, (_, t) => variables - targets + t)])
    for (let e = 0; e < span; e++) {
      signals.push(variable)
      coefficients.forEach((part, p) => part.push(p === 0 && e === 0 ? 1 : 0))
    }
  const joined = ([] as number[]).concat(...coefficients)
  return {
    count,
    rows: count + targets,
    span,
    signals: copyIntegers(signals),
    coefficients: copyDoubles(joined),
  }
}
