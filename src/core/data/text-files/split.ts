import Papa from 'papaparse'
import type { Separator } from '../import-settings'

export const MARKS = { tab: '\t', semicolon: ';', pipe: '|', comma: ',' } as const

/** A quoted cell may hold line breaks, but a stray quote must not swallow the rest of the file. */
const MOST_LINES_IN_RECORD = 20

function parseQuoted(text: string, delimiter: string): Papa.ParseResult<string[]> {
  // The bare parser is several times quicker to set up than Papa.parse, and this runs for each line.
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, false)
}

function splitAtSpaces(line: string): string[] {
  const data = /^\s*[-+.\d]/.test(line) ? line.replace(/\s#\s.*/, '') : line
  const cells = data.match(/"[^"]*"|[^ \t]+/g) ?? []
  return data.includes('"') ? cells.map((cell) => cell.replace(/^"(.*)"$/, '$1')) : cells
}

/** The trimmed cells of one record. A blank line has none. */
export function splitRecord(record: string, separator: Separator): string[] {
  if (separator === 'spaces') return splitAtSpaces(record)
  const mark = separator === 'none' ? '\0' : MARKS[separator]
  const quoted = record.includes('"') ? parseQuoted(record, mark) : undefined
  const cells = quoted?.errors.length === 0 ? quoted.data[0] : record.split(mark)
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index].trim()
    // To a CSV parser, quotes after a space are part of the cell.
    cells[index] = quoted && /^\s+"[-+.\de]+"\s*$/i.test(cells[index]) ? cell.slice(1, -1) : cell
  }
  return cells.length === 1 && cells[0] === '' ? [] : cells
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from)
  return end < 0 ? text.length : end
}

/** The record that starts at `start`: one line, or more if a quoted cell runs on. */
export function recordAt(text: string, start: number, separator: Separator): string {
  let end = lineEnd(text, start)
  const line = text.slice(start, end)
  if (separator === 'spaces' || !line.includes('"') || line.split('"').length % 2 === 1) return line
  const mark = separator === 'none' ? '\0' : MARKS[separator]
  for (let lines = 1; lines <= MOST_LINES_IN_RECORD && end <= text.length; lines++) {
    const record = text.slice(start, end)
    const { errors } = parseQuoted(record, mark)
    if (errors.length === 0) return record
    if (errors.some(({ code }) => code !== 'MissingQuotes')) break
    end = lineEnd(text, end + 1)
  }
  return line
}

const LINE_FEED = 0x0a
const RETURN = 0x0d

export function findLineEnd(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++
  return at
}

/** Where the line after the one at `from` starts. A file that was converted twice ends its lines in CR CR LF. */
export function findNextLine(bytes: Uint8Array, from: number): number {
  const at = findLineEnd(bytes, from)
  if (bytes[at] !== RETURN) return at + 1
  if (bytes[at + 1] === LINE_FEED) return at + 2
  return bytes[at + 1] === RETURN && bytes[at + 2] === LINE_FEED ? at + 3 : at + 1
}
