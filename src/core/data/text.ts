import type { Encoding } from './import-settings'

function wideEncoding(bytes: Uint8Array): Encoding | undefined {
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be'
  return undefined
}

/** Unless told, decodes by the byte-order mark if there is one, else as UTF-8, else as Windows-1252. */
export function decode(
  bytes: Uint8Array,
  encoding = wideEncoding(bytes),
): { text: string; encoding: Encoding } {
  if (encoding) return { text: new TextDecoder(encoding).decode(bytes), encoding }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), encoding: 'utf-8' }
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
    return decode(bytes, hasMark ? 'utf-8' : 'windows-1252')
  }
}

export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).text
}
