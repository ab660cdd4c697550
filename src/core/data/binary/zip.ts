import crc32 from 'crc-32'
import { Unzip, UnzipInflate, unzipSync, type Unzipped } from 'fflate'
import { checkUnpackedSize, Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { viewOf } from './number-types'

/** Deflate expands a thousandfold at most, so a step overshoots the limit by 16 MB at most. */
export const INFLATE_STEP = 2 ** 14

/** Deflate64, bzip2, LZMA, Zstandard, xz and PPMd, which archiving programs offer. */
const OTHER_METHODS = [9, 12, 14, 93, 95, 98]

type Filter = (name: string) => boolean

function statedSize(bytes: Uint8Array, isWanted: Filter): number {
  let total = 0
  unzipSync(bytes, {
    filter: ({ name, size, originalSize, compression }) => {
      if (isWanted(name) && OTHER_METHODS.includes(compression))
        throw new Unreadable(
          'is packed by another method than Deflate. Save it again from the program that wrote it.',
        )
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

/** An entry of the directory with which an archive ends. */
const ENTRY = { signature: 0x02014b50, checksumAt: 16, leastBytes: 46 }

/** The name of an unpacked file whose CRC is not in the archive's directory. fflate neither checks nor reports them. */
export function findAltered(archive: Uint8Array, files: Unzipped): string | undefined {
  const unmatched = new Map(Object.entries(files).map(([name, contents]) => [crc32.buf(contents), name]))
  const view = viewOf(archive)
  for (let at = archive.length - ENTRY.leastBytes; at >= 0 && unmatched.size > 0; at--)
    if (view.getUint32(at, true) === ENTRY.signature)
      unmatched.delete(view.getInt32(at + ENTRY.checksumAt, true))
  return [...unmatched.values()].at(0)
}

/** The names of the files in an archive. None if it is damaged. */
export function listArchive(bytes: Uint8Array): string[] {
  const names: string[] = []
  try {
    unzipSync(bytes, { filter: ({ name }) => names.push(name) < 0 })
  } catch {
    return []
  }
  return names.filter((name) => !/[\\/]$/.test(name))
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
    const files = unzipSync(bytes, { filter: ({ name }) => isWanted(name) })
    const altered = findAltered(bytes, files)
    if (altered === undefined) return files
    throw new Unreadable(
      `is a damaged or encrypted archive: ${quoted(altered)} fails its checksum. Save or copy it again, with no password.`,
    )
  } catch (error) {
    throw error instanceof Unreadable ? error : damaged
  }
}
