// How a text file writes its rows, judged by a sample of its lines.
import { groupBy, highest } from '../../base'
import type { ImportSettings, Separator } from '../import-settings'
import { CellType, isComment, numberIn, type NumberStyle, typeOfNonNumber } from '../sheets/cell-type'
import { RUN } from '../sheets/row-shapes'
import { hasUnitColumn } from '../sheets/units'
import { decode } from '../text'
import { guessNumberStyle } from './decimal'
import { guessSeparator, likelyRows } from './separator'
import { findLineEnd, findNextLine, MARKS, splitRecord } from './split'

const OPENING_LINES = 500
const SPREAD_LINES = 1500
const SAMPLE_BYTES = 2 ** 21
const SAMPLED_PER_LINE = 4000

/** The opening lines, then lines spread over the rest, between the lines that the settings give. */
function sampleLines(bytes: Uint8Array, { firstLine = 1, lastLine, encoding }: ImportSettings): string[] {
  const startOf = (line: number) => {
    let start = 0
    for (let passed = 1; passed < line && start < bytes.length; passed++) start = findNextLine(bytes, start)
    return start
  }
  const end = lastLine ? Math.min(bytes.length, startOf(lastLine + 1)) : bytes.length
  const lines: string[] = []
  for (let start = startOf(firstLine - 1), sampled = 0; start < end && sampled < SAMPLE_BYTES;) {
    const length = findLineEnd(bytes, start) - start
    const line = decode(bytes.subarray(start, start + Math.min(length, SAMPLED_PER_LINE)), encoding).text
    if (line.trim()) lines.push(line)
    sampled += Math.min(length, SAMPLED_PER_LINE)
    const stride = lines.length > OPENING_LINES ? Math.floor(end / SPREAD_LINES) : 0
    start = findNextLine(bytes, start + Math.max(length, stride))
  }
  return lines
}

/** Excel's way of naming the separator, on the first line. */
function declaredSeparator(bytes: Uint8Array): Separator | undefined {
  const mark = /^"?sep=(.)"?[,;\t ]*([\r\n]|$)/i.exec(decode(bytes.subarray(0, 200)).text)?.[1]
  return (Object.keys(MARKS) as (keyof typeof MARKS)[]).find((name) => MARKS[name] === mark)
}

/** The greatest width that several rows have. */
function findFullWidth(rows: string[][]): number {
  return (
    rows
      .map(({ length }) => length)
      .sort((a, b) => b - a)
      .at(RUN - 1) ?? 0
  )
}

/** Where the rows start with a word: the words such as "#1" or "%" that start several lines of just their form. Those are no comments. */
function findMarkedWords(rows: string[][], marked: string[][], style: NumberStyle): Set<string> {
  const typeOf = (cell: string) =>
    Number.isNaN(numberIn(cell, style)) ? typeOfNonNumber(cell) : CellType.number
  const formOf = (cells: string[]) => cells.map(typeOf).join()
  if (marked.length < RUN) return new Set()
  const usual = highest(groupBy(rows, formOf), ({ length }) => length)[0]
  if (typeOf(usual[0]) !== CellType.text) return new Set()
  const alike = marked.filter((cells) => formOf(cells) === formOf(usual))
  return new Set(groupBy(alike, ([word]) => word).flatMap((same) => (same.length >= RUN ? same[0][0] : [])))
}

export function guessDialect(bytes: Uint8Array, settings: ImportSettings) {
  const chosen = sampleLines(bytes, settings)
  const lines = chosen.length > 1 ? chosen : sampleLines(bytes, { encoding: settings.encoding })
  const uncommented = lines.filter((line) => !isComment(line))
  // Rows may be labelled "#1", "#2", … in a file that has no comments.
  const hasComments = uncommented.slice(1).some((line) => /\d/.test(line))
  const rows = likelyRows(hasComments ? uncommented : lines)
  const known = settings.separator ?? declaredSeparator(bytes)
  const { separator, notes } = known
    ? { separator: known, notes: [] }
    : guessSeparator(rows, lines, settings.decimal)
  const cells = rows.map((row) => splitRecord(row, separator))
  const numbers = guessNumberStyle(cells, separator === 'comma', settings.decimal)
  const marked = hasComments ? lines.filter(isComment).map((line) => splitRecord(line, separator)) : []
  const words = findMarkedWords(cells, marked, numbers.style)
  // Between spaces, a mark by itself opens a comment.
  const startsRow = (word: string) => words.has(word) && (separator !== 'spaces' || /\w/.test(word))
  return {
    separator,
    style: numbers.style,
    isCommentLine: (line: string) =>
      hasComments &&
      isComment(separator === 'spaces' ? line.trimStart() : line) &&
      !startsRow(splitRecord(line, separator)[0]),
    /** Units, and the names in the first column of a transposed table, have to be read cell by cell. */
    canFold: !settings.transpose && !numbers.style.hasUnits && !hasUnitColumn(cells),
    leastWidth: separator === 'spaces' ? findFullWidth(cells) : 0,
    notes: [...notes, ...numbers.notes],
  }
}
