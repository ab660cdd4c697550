import { isBracketed, isUnitRow } from './units'

/** Words that single spaces join are one name. */
const PHRASE = /\S+(?: \S+)*/g
const VALUE = /[^\s,;|]+/g

function findSpans(line: string, pattern: RegExp) {
  return [...line.matchAll(pattern)].map(({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }))
}

/** Puts each piece of `line` in the column of `model` that it stands over, if that leaves no doubt. */
function aligned(line: string, pattern: RegExp, model: string): string[] | undefined {
  const columns = findSpans(model, VALUE)
  const cells = columns.map(() => '')
  for (const { text, start, end } of findSpans(line, pattern)) {
    const column = columns.findIndex((span) => span.end > start)
    const isClear = column >= 0 && columns[column].start < end && !(columns[column + 1]?.start < end)
    if (!isClear || cells[column]) return undefined
    cells[column] = text
  }
  return cells
}

/** For each column of a full row padded with spaces, which value of a short row belongs there, or -1. */
export function placesInShortRow(line: string, fullLine: string): number[] | undefined {
  const cells = /\S {2,}\S/.test(fullLine) ? aligned(line, VALUE, fullLine) : undefined
  let next = 0
  return cells?.map((cell) => (cell ? next++ : -1))
}

/**
 * Reads names that are lined up over the data with spaces, and may be stacked on several lines.
 * `lines` run upwards from the data, and `height` says how many of them the header takes.
 */
export function stackedHeader(lines: string[], dataLine: string) {
  const stack: string[][] = []
  for (const line of lines) {
    const cells = aligned(
      line.replace(/^\s*[#%]/, (mark) => ' '.repeat(mark.length)),
      PHRASE,
      dataLine,
    )
    if (!cells || cells.filter(Boolean).length < 2 || cells.some((cell) => !/[\p{L}#%°]|^$/u.test(cell)))
      break
    // Above a complete line of names, only the indented first words of long names belong to the header.
    if (cells[0] && stack.some((below) => below.every(Boolean) && !isUnitRow(below))) break
    stack.unshift(cells)
  }
  if (stack.length === 0) return undefined
  const height = stack.length
  const bottom = stack[height - 1]
  const units = height > 1 && bottom.filter(Boolean).length > 1 && isUnitRow(bottom) ? bottom : []
  const isInName = (cells: string[], column: number) => cells !== units || isBracketed(cells[column])
  const names = bottom.map((_, column) =>
    stack.flatMap((cells) => (cells[column] && isInName(cells, column) ? [cells[column]] : [])).join(' '),
  )
  return { names, units, height }
}
