import type { FileGuesses } from '../found'
import type { ImportSettings, Separator } from '../import-settings'
import { isComment } from '../sheets/cell-type'
import { Grid } from '../sheets/grid'
import { decode, describeMergeConflict } from '../text'
import { Unreadable } from '../unreadable'
import { guessNumberStyle } from './decimal'
import { guessSeparator, likelyRows } from './separator'
import { lineEnd, MARKS, recordAt, splitRecord } from './split'

const OPENING_LINES = 500
const SPREAD_LINES = 1500
const SAMPLE_CHARACTERS = 2 ** 21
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

function cleaned(text: string): string {
  let end = text.length
  // Loggers pad their files with zeros, and DOS programs end theirs with Ctrl-Z.
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--
  const body = text.slice(0, end)
  if (body.includes('\0'))
    throw new Unreadable(
      'is not a text file, a workbook or a NumPy array. Export it as CSV, or check the import setting "encoding".',
    )
  return body.includes('\r') ? withPlainLineEnds(body) : body
}

/** The opening lines, then lines spread over the rest, between the lines that the settings give. */
function sampleLines(text: string, { firstLine = 1, lastLine }: ImportSettings): string[] {
  const startOf = (line: number) => {
    let start = 0
    for (let passed = 1; passed < line && start < text.length; passed++) start = lineEnd(text, start) + 1
    return start
  }
  const end = lastLine ? Math.min(text.length, startOf(lastLine + 1)) : text.length
  const lines: string[] = []
  let characters = 0
  for (let start = startOf(firstLine - 1); start < end && characters < SAMPLE_CHARACTERS;) {
    const line = text.slice(start, lineEnd(text, start))
    if (line.trim()) lines.push(line.slice(0, 4000))
    characters += Math.min(line.length, 4000)
    const stride = lines.length > OPENING_LINES ? Math.floor(end / SPREAD_LINES) : 0
    start = lineEnd(text, start + Math.max(line.length, stride)) + 1
  }
  return lines
}

/** Excel's way of naming the separator, on the first line. */
function declaredSeparator(text: string): Separator | undefined {
  const mark = /^"?sep=(.)"?[,;\t ]*(\n|$)/i.exec(text.slice(0, 200))?.[1]
  return (Object.keys(MARKS) as (keyof typeof MARKS)[]).find((name) => MARKS[name] === mark)
}

export function readTextGrid(
  bytes: Uint8Array,
  settings: ImportSettings,
): { grid: Grid; guesses: FileGuesses } {
  const decoded = decode(bytes, settings.encoding)
  const text = cleaned(decoded.text)
  const conflict = describeMergeConflict(text)
  if (conflict) throw new Unreadable(conflict)
  const chosen = sampleLines(text, settings)
  const lines = chosen.length > 1 ? chosen : sampleLines(text, {})
  const uncommented = lines.filter((line) => !isComment(line))
  // Rows may be labelled "#1", "#2", … in a file that has no comments.
  const hasComments = uncommented.slice(1).some((line) => /\d/.test(line))
  const rows = likelyRows(hasComments ? uncommented : lines)
  const known = settings.separator ?? declaredSeparator(text)
  const { separator, notes } = known
    ? { separator: known, notes: [] }
    : guessSeparator(rows, lines, settings.decimal)
  const cells = rows.flatMap((row) => splitRecord(row, separator))
  const numbers = guessNumberStyle(cells, separator === 'comma', settings.decimal)

  const grid = new Grid(
    {
      name: null,
      isSpaceSeparated: separator === 'spaces',
      cells: (start) => splitRecord(recordAt(text, start, separator), separator),
      text: (start) => text.slice(start, lineEnd(text, start)),
    },
    numbers.style,
  )
  for (let start = 0, line = 1; start < text.length; line++) {
    const record = recordAt(text, start, separator)
    if (record.length > LONGEST_LINE)
      throw new Unreadable(
        `has ${record.length} characters on line ${line}. Save it with one sample per line.`,
      )
    if (hasComments && isComment(separator === 'spaces' ? record.trimStart() : record))
      grid.addComment(line, start)
    else grid.add(splitRecord(record, separator), line, start)
    if (record.includes('\n')) line += record.split('\n').length - 1
    start += record.length + 1
  }
  const { encoding } = decoded
  const { decimal } = numbers.style
  return {
    grid,
    guesses: { format: 'text', encoding, separator, decimal, notes: [...notes, ...numbers.notes] },
  }
}
