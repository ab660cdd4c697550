// Tables are found from the edges of their rows, so the middle of a long run of like lines is folded away. It is read
// later, from the file's bytes straight into the columns. That is what makes a large file quick to read.
import {
  allocate,
  bytes as kernelBytes,
  doubles,
  integers,
  kernels,
  OVERRUN,
  reserve,
  withScratch,
} from '../../base/kernels/runtime'
import {
  DIGIT,
  LETTER,
  LINE_END,
  NUMBER_SIGN,
  OTHER_CELL_SIZE,
  QUOTE,
  SEPARATOR,
  SPACE,
  UNUSUAL,
} from '../../base/kernels/text-layout'
import type { ImportSettings, Separator } from '../import-settings'
import { CellType, isComment, numberIn, type NumberStyle, typeOfNonNumber } from '../sheets/cell-type'
import type { FoldedRows, Tally } from '../sheets/grid'
import { findLineEnd, findNextLine, MARKS, splitRecord } from './split'

/** A file's opening lines are never folded, since preambles and headers need all their context. */
const OPENING_LINES = 1000
/** Lines left at each end of a run. The two together are more than a quoted cell may span. */
const MARGIN = 12
/** The kernels take a file in pieces of about this many bytes, and no fold spans two. */
const PIECE = 2 ** 21
const MOST_SHAPES = 1000

export interface Dialect {
  separator: Separator
  style: NumberStyle
  /** Narrower lines are not folded. Between spaces, only their padding tells which of their cells are missing. */
  leastWidth: number
}

export interface Fold {
  /** The first of its lines, from 1. */
  line: number
  count: number
  /** In the file's bytes. */
  start: number
  end: number
}

/** Is told how many more bytes have been dealt with. */
type Advance = (bytes: number) => void

const decoder = new TextDecoder()
const lineAt = (bytes: Uint8Array, start: number) =>
  decoder.decode(bytes.subarray(start, findLineEnd(bytes, start)))

/** Puts whole lines, and the class of each byte, into kernel memory. */
function loadText(lines: Uint8Array, { separator, style }: Dialect) {
  const [text, classes] = [reserve(lines.length / 8 + OVERRUN), reserve(256 / 8)]
  const loaded = kernelBytes(text, lines.length + 3).fill(0, lines.length)
  loaded.set(lines)
  // A file's last line may lack its end.
  if (findLineEnd(lines, lines.length - 1) === lines.length) loaded[lines.length] = 0x0a
  const table = kernelBytes(classes, 256).fill(UNUSUAL).fill(LETTER, 0x20, 0x7f)
  const point = style.decimal === 'comma' ? ',' : '.'
  const members: [string, number][] = [
    ['0123456789', DIGIT],
    [`+-eE${point}`, NUMBER_SIGN],
    [' \t', SPACE],
    ['"', QUOTE],
    [separator === 'spaces' ? '#' : '', UNUSUAL],
    [{ ...MARKS, spaces: ' \t', none: '' }[separator], SEPARATOR],
    ['\r\n', LINE_END],
  ]
  for (const [characters, own] of members)
    for (const character of characters) table[character.charCodeAt(0)] = own
  const pointByte = table[point.charCodeAt(0)] === NUMBER_SIGN ? point.charCodeAt(0) : 0
  return { text, classes, padding: separator === 'spaces' ? SEPARATOR : 0, point: pointByte }
}

/** The lines that the settings name stay unfolded. */
export function findFolds(
  bytes: Uint8Array,
  dialect: Dialect,
  settings: ImportSettings,
  advance: Advance,
): Fold[] {
  const named = [settings.headerLine, settings.firstLine, settings.lastLine]
    .filter((line) => line !== undefined)
    .sort((a, b) => a - b)
  const folds: Fold[] = []
  let linesBefore = 0

  function foldPiece(offset: number, piece: Uint8Array): void {
    const { text, classes, padding } = loadText(piece, dialect)
    const [startsAt, runsAt] = [reserve(piece.length / 2 + 1), reserve(piece.length + 2)]
    const count = kernels().findRunsOfLines(
      text,
      piece.length,
      classes,
      padding,
      dialect.leastWidth,
      startsAt,
      runsAt,
    )
    const runs = integers(runsAt, 2 * count + 1)
    const starts = integers(startsAt, runs[2 * count] + 1)
    const startOf = (line: number) => offset + starts[line - 1 - linesBefore]
    for (let run = 0; run < count; run++) {
      const [first, end] = [linesBefore + 1 + runs[2 * run], linesBefore + 1 + runs[2 * run + 2]]
      if (!runs[2 * run + 1] || end - first <= 2 * MARGIN || isComment(lineAt(bytes, startOf(first))))
        continue
      const edges = [first, ...named.filter((line) => line > first && line < end), end]
      edges.slice(1).forEach((edge, e) => {
        const [line, after] = [Math.max(edges[e] + MARGIN, OPENING_LINES), edge - MARGIN]
        if (after > line) folds.push({ line, count: after - line, start: startOf(line), end: startOf(after) })
      })
    }
    linesBefore += runs[2 * count]
  }

  for (let start = 0; start < bytes.length && bytes.length > 2 * OPENING_LINES;) {
    const piece = bytes.subarray(start, findNextLine(bytes, start + PIECE))
    // So long a line is refused when it is read.
    if (piece.length > 2 * PIECE) break
    withScratch(() => foldPiece(start, piece))
    advance(piece.length)
    start += piece.length
  }
  return folds
}

export function withoutFolds(bytes: Uint8Array, folds: Fold[]): Uint8Array {
  if (folds.length === 0) return bytes
  const kept = new Uint8Array(folds.reduce((length, { start, end }) => length - (end - start), bytes.length))
  let [from, to] = [0, 0]
  for (const { start, end } of [...folds, { start: bytes.length, end: bytes.length }]) {
    kept.set(bytes.subarray(from, start), to)
    to += start - from
    from = end
  }
  return kept
}

/** Gives the rows of each fold of a file. */
export function foldReader(
  bytes: Uint8Array,
  dialect: Dialect,
  advance: Advance,
): (fold: Fold) => FoldedRows {
  const { separator, style } = dialect
  /** Cells of one shape, as the dates of a column are, need to be told from numbers only once. */
  const typesByShape = new Map<number, CellType>()

  function readOtherCell(cell: Uint8Array, shape: number): [CellType, number] {
    const text = decoder.decode(cell).replace('"', '').trim()
    const value = numberIn(text, style)
    if (!Number.isNaN(value)) return [CellType.number, value]
    const type = typeOfNonNumber(text)
    if (typesByShape.size < MOST_SHAPES && Number.isNaN(numberIn(text.replace(/\d/g, '1'), style)))
      typesByShape.set(shape, type)
    return [type, NaN]
  }

  function readFold(lines: Uint8Array, rows: number, tallies: Tally[], first: number): void {
    const width = tallies.length
    const { text, classes, padding, point } = loadText(lines, dialect)
    const [values, lengths, othersAt] = [
      reserve(rows * width),
      allocate(width / 2 + 1),
      reserve((rows * width * OTHER_CELL_SIZE) / 2),
    ]
    const count = kernels().readCells(text, rows, width, classes, padding, point, values, lengths, othersAt)
    tallies.forEach((tally, column) => {
      tally.values.set(doubles(values + 8 * column * rows, rows), first)
      tally.counts[CellType.number] += rows
      const length = integers(lengths, width)[column]
      if (length > 0) tally.length = first + length
    })
    const others = integers(othersAt, count * OTHER_CELL_SIZE)
    for (let at = 0; at < others.length; at += OTHER_CELL_SIZE) {
      const tally = tallies[Math.floor(others[at] / rows)]
      let type = typesByShape.get(others[at + 3])
      if (type === undefined)
        [type, tally.values[first + (others[at] % rows)]] = readOtherCell(
          lines.subarray(others[at + 1], others[at + 2]),
          others[at + 3],
        )
      tally.counts[CellType.number]--
      tally.counts[type]++
    }
  }

  return ({ count, start, end }) => ({
    count,
    readInto(tallies, first) {
      withScratch(() => readFold(bytes.subarray(start, end), count, tallies, first))
      advance(end - start)
    },
    *lines() {
      for (let row = 0, at = start; row < count; row++, at = findNextLine(bytes, at))
        yield () => splitRecord(lineAt(bytes, at), separator)
    },
  })
}
