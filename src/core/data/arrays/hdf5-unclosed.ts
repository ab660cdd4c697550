// From version 3, the superblock marks an HDF5 file that is being written, and the library will not open it. Its mode
// for such files (SWMR) is of no use for a copy: at a wrong checksum it waits for ever for the writer to mend it, and
// it reads what lies past the end as zeros. So the mark is cleared in memory, as h5clear would do.
import { viewOf } from '../binary/number-types'
import { findHdf5Start } from '../signatures'
import { Unreadable } from '../unreadable'

export const STILL_OPEN = 'is still open for writing, or its program stopped before closing it.'

/** Where a superblock's fields are, with addresses of the usual 8 bytes. */
const AT = { version: 8, flags: 11, fileLength: 28, checksum: 44, end: 48 }
const Flag = { isOpen: 1, allowsReaders: 4 }

const rotated = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits))

/** Bob Jenkins' hash "lookup3", which HDF5 uses, of a superblock's fields. */
function checksumOf(superblock: DataView): number {
  const state = new Uint32Array(3).fill(0xdeadbeef + AT.checksum)
  for (let at = 0; at < AT.checksum; at += 4) {
    if (at > 0 && at % 12 === 0)
      [4, 6, 8, 16, 19, 4].forEach((bits, i) => {
        const [own, next, last] = [i % 3, (i + 1) % 3, (i + 2) % 3]
        state[own] = (state[own] - state[last]) ^ rotated(state[last], bits)
        state[last] += state[next]
      })
    state[(at / 4) % 3] += superblock.getUint32(at, true)
  }
  for (const [i, bits] of [14, 11, 25, 16, 4, 14, 24].entries()) {
    const [own, last] = [(i + 2) % 3, (i + 1) % 3]
    state[own] = (state[own] ^ state[last]) - rotated(state[last], bits)
  }
  return state[2]
}

/** A copy that counts as closed, of a file whose writer allows for readers. Nothing for a file that is closed. */
export function closedCopyOf(file: Uint8Array): Uint8Array | undefined {
  const start = findHdf5Start(file) ?? file.length
  if (start + AT.end > file.length) return undefined
  const stated = viewOf(file.subarray(start))
  const flags = stated.getUint8(AT.flags)
  const isSound =
    stated.getUint8(AT.version) === 3 && stated.getUint32(AT.checksum, true) === checksumOf(stated)
  if (!isSound || !(flags & Flag.isOpen)) return undefined
  if (!(flags & Flag.allowsReaders) || stated.getBigUint64(AT.fileLength, true) > file.length)
    throw new Unreadable(`${STILL_OPEN} Close it there and copy it again, or clear the mark with h5clear -s.`)
  const copy = new Uint8Array(file)
  const superblock = viewOf(copy.subarray(start))
  superblock.setUint8(AT.flags, 0)
  superblock.setBigUint64(AT.fileLength, BigInt(file.length), true)
  superblock.setUint32(AT.checksum, checksumOf(superblock), true)
  return copy
}
