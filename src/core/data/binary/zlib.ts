import { buf as adler32 } from 'adler-32'
import { Unzlib } from 'fflate'
import { viewOf } from './number-types'
import { INFLATE_STEP } from './zip'

/** Unpacks until there are more than `most` bytes, and gives the first `most` with how many there were. */
function inflateUpTo(packed: Uint8Array, most: number, step: number): { bytes: Uint8Array; count: number } {
  const bytes = new Uint8Array(most)
  let count = 0
  const stream = new Unzlib((chunk) => {
    if (count < most) bytes.set(chunk.subarray(0, most - count), count)
    count += chunk.length
  })
  try {
    for (let at = 0; at < packed.length && count <= most; at += step)
      stream.push(packed.subarray(at, at + step), at + step >= packed.length)
  } catch {
    count = 0
  }
  return { bytes: bytes.subarray(0, count), count }
}

/** Enough for the code tables with which a stream opens. */
const OPENING_STEP = 2 ** 9

/** The first bytes of a zlib stream, or fewer if it is damaged. */
export const inflateOpening = (packed: Uint8Array, count: number) =>
  inflateUpTo(packed, count, OPENING_STEP).bytes

/** Nothing, unless the stream holds at most `size` bytes, and they have its checksum. */
export function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  const { bytes, count } = inflateUpTo(packed, size, INFLATE_STEP)
  return count > 0 && count <= size && adler32(bytes) === viewOf(packed).getInt32(packed.length - 4)
    ? bytes
    : undefined
}
