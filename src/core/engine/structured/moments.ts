import { sumByFlips } from '../../base/kernels/accelerated'
import {
  type Address,
  allocate,
  copyIntegers,
  kernels,
  reserve,
  withScratch,
} from '../../base/kernels/runtime'
import type { Drive } from '../drive'
import type { Channels } from './channels'
import type { PatternRows } from './pattern-rows'
import type { Products } from './products'

/**
 * The signals of which every feature and target is a combination: each variable as it is, and then,
 * for each channel, the 1 and the inputs at its delay, switched off on branch 2.
 */
export interface Basis {
  channelOf: number[]
  variableOf: number[]
}

export function buildBasis({ list }: Channels, inputCount: number, variables: number): Basis {
  const variableOf = Array.from({ length: variables }, (_, variable) => variable)
  const channelOf = variableOf.map(() => -1)
  list.forEach(({ delayIndex }, channel) => {
    for (let i = 0; i <= inputCount; i++) {
      channelOf.push(channel)
      variableOf.push(i === 0 ? 0 : delayIndex * inputCount + i)
    }
  })
  return { channelOf, variableOf }
}

/** The square matrix of sums, over one section, of each basis signal times each other. */
export function sumMoments(
  { words }: Drive,
  channels: Channels,
  basis: Basis,
  rows: PatternRows,
  products: Products,
): Address {
  const { count, order, prefix, patternsByDelay } = rows
  const { variables, productOf, units, width, pairWidth } = products
  const { packChannels, groupByStart, expandMoments } = kernels()
  const size = basis.channelOf.length
  const channelCount = channels.list.length
  const moments = reserve(size * size)
  withScratch(() => {
    const rowWords = words * patternsByDelay.length
    const bits = allocate((count + 1) * rowWords)
    patternsByDelay.forEach((patterns, l) =>
      packChannels(patterns, order, words, count, channels.firstSteps[l], bits + l * words * 8, rowWords),
    )
    const grouped = reserve(count / 2 + 1)
    groupByStart(bits, words, patternsByDelay.length, count, grouped)
    const own = allocate(channelCount * width)
    const pairs = allocate(channelCount * channelCount * pairWidth)
    const scratch = [allocate(rowWords), allocate(channelCount * rowWords), allocate(width)] as const
    sumByFlips(
      bits,
      grouped,
      rowWords,
      count,
      channels.channelOfBit,
      channelCount,
      prefix,
      width,
      pairWidth,
      own,
      pairs,
      ...scratch,
    )
    const signals = [size, copyIntegers(basis.channelOf), copyIntegers(basis.variableOf)] as const
    const totals = prefix + count * width * 8
    expandMoments(
      ...signals,
      variables,
      productOf,
      units,
      totals,
      own,
      pairs,
      channelCount,
      width,
      pairWidth,
      moments,
    )
  })
  return moments
}
