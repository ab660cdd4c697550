import { filesWithin } from './folders/archive'
import type { Encoding } from './import-settings'
import { isArchive, isNpy } from './signatures'
import { decode } from './text'

/** Some lines of a file as they are, for a user who wants to see what the reader saw. */
export interface RawText {
  /** From 1. */
  firstLine: number
  lines: string[]
  hasMore: boolean
  /** For an archive of data files: the first, which is the one shown. */
  file?: string
}

export const RAW_LINES = 100
/** Only so much of a file can be looked at. */
const RAW_BYTES = 2 ** 24
const LONGEST_LINE = 500
const SNIFFED_LETTERS = 2 ** 16

function sliceRawText(bytes: Uint8Array, firstLine: number, encoding?: Encoding): RawText | null {
  if (isArchive(bytes) || isNpy(bytes)) return null
  const end = firstLine - 1 + RAW_LINES
  const isCut = bytes.length > RAW_BYTES
  // Ending at a line's end keeps a letter of several bytes whole, by which the encoding is told.
  const head = isCut ? bytes.subarray(0, bytes.lastIndexOf(0x0a, RAW_BYTES) + 1 || RAW_BYTES) : bytes
  const { text } = decode(head, encoding)
  // Text has no zeros, but for those with which a logger pads its end.
  if (/\0[^\0]/.test(text.slice(0, SNIFFED_LETTERS))) return null
  const all = text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/, end + 1)
  const lines = all
    .slice(firstLine - 1, end)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line))
  return { firstLine, lines, hasMore: all.length > end }
}

export function rawTextOf(
  bytes: Uint8Array,
  fileName: string,
  firstLine: number,
  encoding?: Encoding,
): RawText | null {
  const first = filesWithin(bytes, fileName)?.[0]
  const text = sliceRawText(first?.bytes ?? bytes, firstLine, encoding)
  return text && first ? { ...text, file: first.name } : text
}
