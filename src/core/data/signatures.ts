// Formats go by their first bytes, because instruments give text files names such as "sweep.xls".
import { viewOf } from './binary/number-types'
import { decodeText } from './text'

/** Each byte as one character. */
export const openingOf = (bytes: Uint8Array, count: number, from = 0) =>
  String.fromCharCode(...bytes.subarray(from, from + count))

export const isNpy = (bytes: Uint8Array) => openingOf(bytes, 6) === '\x93NUMPY'
export const isArchive = (bytes: Uint8Array) => openingOf(bytes, 4) === 'PK\x03\x04'
export const isOldWorkbook = (bytes: Uint8Array) => openingOf(bytes, 4) === '\xd0\xcf\x11\xe0'
export const isTdms = (bytes: Uint8Array) => openingOf(bytes, 4) === 'TDSm'
export const isMat5 = (bytes: Uint8Array) => ['\x00\x01IM', '\x01\x00MI'].includes(openingOf(bytes, 4, 124))
/** MATLAB 7.3 writes HDF5 behind a header of its own. */
export const isMat73 = (bytes: Uint8Array) =>
  openingOf(bytes, 10) === 'MATLAB 7.3' || openingOf(bytes, 4, 124) === '\x00\x02IM'

/** Where the signature stands, which may be behind a block of the user's. */
export function findHdf5Start(bytes: Uint8Array): number | undefined {
  for (let at = 0; at < bytes.length; at = 2 * at || 512)
    if (openingOf(bytes, 8, at) === '\x89HDF\r\n\x1a\n') return at
}

export const isHdf5 = (bytes: Uint8Array) => findHdf5Start(bytes) !== undefined || isMat73(bytes)

/** MATLAB 4 has no signature. It opens with a type, two sizes, a flag, and a name with its length. */
export function isMat4(bytes: Uint8Array): boolean {
  const name = /^[\x21-\x7e]+\0/.exec(openingOf(bytes, 64, 20))?.[0]
  const view = viewOf(bytes)
  return (
    name !== undefined &&
    [true, false].some(
      (little) =>
        view.getUint32(0, little) <= 1052 &&
        view.getUint32(12, little) <= 1 &&
        view.getUint32(16, little) === name.length,
    )
  )
}

const openingText = (bytes: Uint8Array) => decodeText(bytes.subarray(0, 2 ** 13))

export function isSpiceRaw(bytes: Uint8Array): boolean {
  const text = openingText(bytes)
  return /^(Title|Date|Plotname):/.test(text) && /^Plotname:/m.test(text) && /^No\. Variables:/m.test(text)
}

/** Empties the lines that people put around JSON: comments, and the fences of Markdown. */
export const withoutRemarks = (text: string) => text.replace(/^[ \t]*(\/\/|#|```).*/gm, '')

/** Text tables may open with a bracket too, as in "[Header]" or "[2024-03-01 10:00]". */
export const opensLikeJson = (bytes: Uint8Array) =>
  /^\s*(\{\s*["'}]|\[\s*([[{]|("[^"\n]*"|null|NaN|-?\d[\d.]*(e[-+]?\d+)?)\s*[,\]]))/i.test(
    withoutRemarks(openingText(bytes)),
  )
