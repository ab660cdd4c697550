import { unzipSync, type Unzipped } from 'fflate'
import { Unreadable } from '../unreadable'

export const LARGEST_EXPANSION = 256 * 2 ** 20

/**
 * The wanted files of an archive. Their stated sizes are added up before anything is unpacked, and no file
 * is given more room than it states.
 */
export function unzip(bytes: Uint8Array, isWanted: (name: string) => boolean): Unzipped {
  let total = 0
  try {
    unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => {
        if (isWanted(name)) total += Math.max(size, originalSize)
        return false
      },
    })
    if (total <= LARGEST_EXPANSION) return unzipSync(bytes, { filter: ({ name }) => isWanted(name) })
  } catch {
    throw new Unreadable('is a damaged or encrypted archive. Save or copy it again, with no password.')
  }
  throw new Unreadable(
    `unpacks to more than the limit of ${LARGEST_EXPANSION / 2 ** 20} MB. Save the part you need as CSV.`,
  )
}
