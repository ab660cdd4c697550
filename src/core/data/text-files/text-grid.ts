import type { FileGuesses, OnProgress } from '../found'
import type { ImportSettings } from '../import-settings'
import { Grid } from '../sheets/grid'
import { decode, describeMergeConflict, narrowed } from '../text'
import { Unreadable } from '../unreadable'
import { guessDialect } from './dialect'
import { findFolds, foldReader, withoutFolds } from './folds'
import { lineEnd, recordAt, splitRecord } from './split'

const ROWS_PER_REPORT = 2 ** 14
const PIECE_CHARACTERS = 2 ** 20
const LONGEST_LINE = 2 ** 21

/** In pieces, because replacing tens of millions of line ends at once would exhaust the heap. */
function withPlainLineEnds(text: string): string {
  const pieces: string[] = []
  for (let start = 0, end: number; start < text.length; start = end) {
    end = start + PIECE_CHARACTERS
    for (let spare = 2; spare > 0 && text[end - 1] === '\r' && '\r\n'.includes(text[end]); spare--) end++
    pieces.push(
      text
        .slice(start, end)
        .split(/\r\r\n|\r\n?/)
        .join('\n'),
    )
  }
  return pieces.join('')
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  let end = bytes.length
  // Loggers pad their files with zeros, and DOS programs end theirs with Ctrl-Z.
  while (end > 0 && (bytes[end - 1] === 0 || bytes[end - 1] === 0x1a)) end--
  const body = bytes.subarray(0, end)
  if (body.includes(0))
    throw new Unreadable(
      'is neither text nor of a format that can be read. Export it as CSV, or check the import setting "encoding".',
    )
  return body
}

export function readTextGrid(
  file: Uint8Array,
  settings: ImportSettings,
  onProgress?: OnProgress,
): { grid: Grid; guesses: FileGuesses } {
  const narrow = narrowed(file, settings.encoding)
  const bytes = withoutPadding(narrow.bytes)
  const dialect = guessDialect(bytes, { ...settings, encoding: narrow.encoding })
  const { separator, style, isCommentLine, canFold, notes } = dialect
  let passed = 0
  const advance = (count: number) =>
    onProgress?.(Math.min(1, (passed += count) / bytes.length / (canFold ? 2 : 1)))
  const folds = canFold ? findFolds(bytes, dialect, settings, advance) : []
  const decoded = decode(withoutFolds(bytes, folds), narrow.encoding)
  const text = decoded.text.includes('\r') ? withPlainLineEnds(decoded.text) : decoded.text
  const conflict = describeMergeConflict(text, (line) =>
    folds.reduce((at, fold) => (fold.line <= at ? at + fold.count : at), line),
  )
  if (conflict) throw new Unreadable(conflict)

  const grid = new Grid(
    {
      name: null,
      isSpaceSeparated: separator === 'spaces',
      cells: (start) => splitRecord(recordAt(text, start, separator), separator),
      text: (start) => text.slice(start, lineEnd(text, start)),
    },
    style,
  )
  const rowsOf = foldReader(bytes, dialect, advance)
  for (let start = 0, line = 1, fold = 0, reported = 0; start < text.length; line++) {
    const record = recordAt(text, start, separator)
    if (record.length > LONGEST_LINE)
      throw new Unreadable(
        `has ${record.length} characters on line ${line}. Save it with one sample per line.`,
      )
    if (isCommentLine(record)) grid.addComment(line, start)
    else grid.add(splitRecord(record, separator), line, start)
    if (record.includes('\n')) line += record.split('\n').length - 1
    if (fold < folds.length && folds[fold].line <= line + 1) {
      grid.addFolded(rowsOf(folds[fold]))
      line += folds[fold++].count
    }
    start += record.length + 1
    if (grid.rows % ROWS_PER_REPORT > 0) continue
    advance(start - reported)
    reported = start
  }
  const encoding = narrow.original ?? decoded.encoding
  return { grid, guesses: { format: 'text', encoding, separator, decimal: style.decimal, notes } }
}
