import { allocate, copyIntegers, integers, kernels, type Address } from '../../base/kernels/runtime'
import type { Drive } from '../drive'
import type { PatternRows } from './pattern-rows'

/** Neighbouring mask steps, at one lag, that are on the same branch in every row. */
export interface Channel {
  lagIndex: number
  firstStep: number
  endStep: number
}

export interface Channels {
  list: Channel[]
  /** Per lag, a pattern that marks each channel's first step. */
  firstSteps: Address[]
  /** For each bit in the patterns of all lags side by side, its channel. */
  channelOfBit: Address
}

export function findChannels({ words, maskLength }: Drive, sections: PatternRows[]): Channels {
  const list: Channel[] = []
  const channelOfBit = new Int32Array(sections[0].patternsByLag.length * words * 64)
  const firstSteps = sections[0].patternsByLag.map((_, lagIndex) => {
    const changes = allocate(words)
    for (const { patternsByLag, count } of sections)
      kernels().markChanges(patternsByLag[lagIndex], words, count, changes)
    const bits = integers(changes, 2 * words)
    // Patterns are zero past the mask, which would read as one more change.
    if (maskLength % 64) bits[maskLength >> 5] &= ~(1 << maskLength)
    for (let step = 0; step < maskLength; step++) {
      if (bits[step >> 5] & (1 << step)) list.push({ lagIndex, firstStep: step, endStep: step })
      list[list.length - 1].endStep++
      channelOfBit[lagIndex * words * 64 + step] = list.length - 1
    }
    return changes
  })
  return { list, firstSteps, channelOfBit: copyIntegers(channelOfBit) }
}
