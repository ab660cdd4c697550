import type { Decimal, Separator } from '../import-settings'
import { CellType, numberIn, typeOfNonNumber } from '../sheets/cell-type'
import { hasLoneCommas, settleLoneCommas } from './lone-comma'
import { splitRecord } from './split'

/** A tab or a semicolon between numbers can only be a separator, so those are tried first. */
const BY_PRIORITY = ['tab', 'semicolon', 'pipe', 'comma', 'spaces'] as const

function isNumber(cell: string): boolean {
  return (
    !cell.endsWith(',') &&
    (['point', 'comma'] as const).some(
      (decimal) =>
        !Number.isNaN(numberIn(cell, { decimal, isGrouped: true, hasOtherMinus: true, hasUnits: true })),
    )
  )
}

/** What is left of numbers when a line is split at the wrong mark, such as "5;2" of "1,5;2,5". */
function isFragment(cell: string): boolean {
  const isNumeric = /^[-+.,;|:/\d\seE]+$/.test(cell) && /\d/.test(cell) && /[,;|\s]/.test(cell)
  return isNumeric && !isNumber(cell) && typeOfNonNumber(cell) === CellType.text
}

function scoreSeparator(lines: string[], separator: Separator): number {
  return lines.reduce((score, line) => {
    const cells = splitRecord(line, separator)
    const numbers = cells.length > 1 ? cells.filter(isNumber).length : 0
    if (numbers === 0) return score
    // A text column may look like a fragment, so such a line still counts for a little.
    return score + (cells.some(isFragment) ? 0.1 : 1)
  }, 0)
}

/** Prose and settings have marks of their own, so lines that start with a number are better witnesses. */
export function likelyRows(lines: string[]): string[] {
  const withDigits = lines.filter((line) => /\d/.test(line))
  const unlabelled = withDigits.filter((line) => /^[\s",;|]*[-+−.(]*\d/.test(line))
  // In a file of tagged rows, the few lines that start with a number are part of the preamble.
  const isUsual = 20 * unlabelled.length > withDigits.length || unlabelled.at(-1) === withDigits.at(-1)
  return unlabelled.length > 1 && isUsual ? unlabelled : withDigits
}

/** `rows` are the {@link likelyRows} of `lines`, which come from all over the file, in order. */
export function guessSeparator(
  rows: string[],
  lines: string[],
  decimal?: Decimal,
): { separator: Separator; notes: string[] } {
  if (hasLoneCommas(rows)) return settleLoneCommas(rows, lines, decimal)
  const scores = BY_PRIORITY.map((separator) => scoreSeparator(rows, separator))
  const best = Math.max(...scores)
  const separator = BY_PRIORITY.find((_, index) => 2 * scores[index] > best) ?? 'none'
  // One stray line does not split a single column.
  const isSingle = separator === 'spaces' && rows.filter((row) => isNumber(row.trim())).length > 10 * best
  const isIndented = separator === 'tab' && !lines.some((line) => line.trimStart().includes('\t'))
  return { separator: isSingle || isIndented ? 'none' : separator, notes: [] }
}
