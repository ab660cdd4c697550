// Where the values of each channel lie in a TDMS segment. Its raw data is a row of chunks that are all laid out alike.
import { sum } from '../../base'
import { damaged } from '../unreadable'
import { type RawIndex, sizeOf, TEXT } from './tdms-metadata'

/** `count` values, of which the first lies `at` bytes into a chunk and the others `stride` bytes apart. */
export interface Place {
  at: number
  stride: number
  count: number
}

export interface Chunk {
  /** NaN if the size of one channel's values is not known. */
  bytes: number
  places: Place[]
}

function startsOf(sizes: number[]): number[] {
  let total = 0
  return sizes.map((size) => (total += size) - size)
}

export function layOutChunk(indices: RawIndex[], isInterleaved: boolean, extendedSize?: number): Chunk {
  const widths = indices[0].daqmx?.widths
  if (indices.some(({ daqmx }) => daqmx?.widths.length !== widths?.length)) throw damaged('TDMS')
  if (widths) {
    const buffers = widths.map(() => 0)
    for (const { daqmx, count } of indices)
      buffers[daqmx!.buffer] = Math.max(buffers[daqmx!.buffer], count * daqmx!.widths[daqmx!.buffer])
    const starts = startsOf(buffers)
    return {
      bytes: sum(buffers),
      places: indices.map(({ daqmx, count }) => ({
        at: starts[daqmx!.buffer] + daqmx!.offset,
        stride: daqmx!.widths[daqmx!.buffer],
        count,
      })),
    }
  }
  const fitsNoRow = ({ count, type }: RawIndex) => count !== indices[0].count || type === TEXT
  if (isInterleaved && indices.length > 1 && indices.some(fitsNoRow)) throw damaged('TDMS')
  const totals = indices.map(({ type, count, textBytes }) => textBytes ?? count * sizeOf(type, extendedSize))
  const sizes = totals.map((total, i) => total / indices[i].count)
  const rowBytes = sum(sizes)
  return {
    bytes: sum(totals),
    places: startsOf(isInterleaved ? sizes : totals).map((at, i) => ({
      at,
      stride: isInterleaved ? rowBytes : sizes[i],
      count: indices[i].count,
    })),
  }
}

/** The places in a chunk of which only the first `bytes` were written. A row of interleaved values counts if it is whole. */
export function cutChunk(
  { places }: Chunk,
  indices: RawIndex[],
  isInterleaved: boolean,
  bytes: number,
): Place[] {
  return places.map((place, i) => {
    const { daqmx } = indices[i]
    const rowsAt = daqmx ? place.at - daqmx.offset : isInterleaved ? 0 : place.at
    return {
      ...place,
      count: Math.max(0, Math.min(place.count, Math.floor((bytes - rowsAt) / place.stride))),
    }
  })
}

/**
 * The places in a last chunk that its writer made shorter than the others: each channel has the same share of its
 * values. Nothing if the bytes cannot be shared out so, since then nothing tells where one channel ends.
 */
export function shortChunk(
  whole: Chunk,
  indices: RawIndex[],
  bytes: number,
  extendedSize?: number,
): Place[] | undefined {
  if (indices.some(({ textBytes }) => textBytes !== undefined)) return undefined
  const shares = indices.map((index) => ({ ...index, count: (index.count * bytes) / whole.bytes }))
  return shares.every(({ count }) => Number.isInteger(count))
    ? layOutChunk(shares, false, extendedSize).places
    : undefined
}
