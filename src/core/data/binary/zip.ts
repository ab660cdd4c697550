import { Unzip, UnzipInflate, unzipSync, type Unzipped } from 'fflate'
import { checkUnpackedSize, Unreadable } from '../unreadable'

/** Deflate expands a thousandfold at most, so a step overshoots the limit by 16 MB at most. */
export const INFLATE_STEP = 2 ** 14

type Filter = (name: string) => boolean

function statedSize(bytes: Uint8Array, isWanted: Filter): number {
  let total = 0
  unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      if (isWanted(name)) total += Math.max(size, originalSize)
      return false
    },
  })
  return total
}

/** Unpacks without keeping anything, and stops as soon as there is more than the archive states. */
function exceeds(stated: number, bytes: Uint8Array, isWanted: Filter): boolean {
  let total = 0
  const stream = new Unzip((file) => {
    if (!isWanted(file.name)) return
    file.ondata = (error, chunk) => void (total += error ? 0 : chunk.length)
    file.start()
  })
  stream.register(UnzipInflate)
  for (let at = 0; at < bytes.length && total <= stated; at += INFLATE_STEP)
    stream.push(bytes.subarray(at, at + INFLATE_STEP))
  return total > stated
}

/** The wanted files of an archive. */
export function unzip(bytes: Uint8Array, isWanted: Filter): Unzipped {
  const damaged = new Unreadable(
    'is a damaged or encrypted archive. Save or copy it again, with no password.',
  )
  try {
    const stated = statedSize(bytes, isWanted)
    checkUnpackedSize(stated)
    if (exceeds(stated, bytes, isWanted)) throw damaged
    return unzipSync(bytes, { filter: ({ name }) => isWanted(name) })
  } catch (error) {
    throw error instanceof Unreadable ? error : damaged
  }
}
