import type { Decimal, Separator } from '../import-settings'
import { Cell, kindOfNonNumber, numberIn } from '../sheets/cell'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { splitRecord } from './split'

/** A tab or a semicolon between numbers can only be a separator, so those are tried first. */
const BY_PRIORITY = ['tab', 'semicolon', 'pipe', 'comma', 'spaces'] as const

function isNumber(cell: string): boolean {
  return (['point', 'comma'] as const).some(
    (decimal) => !Number.isNaN(numberIn(cell, { decimal, isGrouped: true })),
  )
}

/** What is left of numbers when a line is split at the wrong mark, such as "5;2" of "1,5;2,5". */
function isFragment(cell: string): boolean {
  const isNumeric = /^[-+.,;|:/\d\seE]+$/.test(cell) && /\d/.test(cell) && /[,;|\s]/.test(cell)
  return isNumeric && !isNumber(cell) && kindOfNonNumber(cell) === Cell.text
}

function scoreOf(lines: string[], separator: Separator): number {
  return lines.reduce((score, line) => {
    const cells = splitRecord(line, separator)
    const numbers = cells.length > 1 ? cells.filter(isNumber).length : 0
    if (numbers === 0) return score
    // A text column may look like a fragment, so such a line still counts for a little.
    return score + (cells.some(isFragment) ? 0.1 : 1)
  }, 0)
}

/** Lines such as "1,5" are two columns or one with a decimal comma, and only their surroundings can tell. */
function settleLoneComma(data: string[], above: string | undefined, decimal?: Decimal): Separator {
  if (decimal) return decimal === 'comma' ? 'none' : 'comma'
  if (above?.includes(',') && splitRecord(above, 'comma').length === 2) return 'comma'
  const looksDecimal = data.some((line) => /^\s*-0,|,0\d\d/.test(line) || !line.includes(','))
  if (above === undefined && !looksDecimal) return 'comma'
  if (
    above !== undefined &&
    looksDecimal &&
    !data.every((line) => /,\d{3}\s*$|^\s*-?\d{1,3}\s*$/.test(line) && !/^\s*-?0,/.test(line))
  )
    return 'none'
  const example = quoted(data.find((line) => line.includes(','))?.trim() ?? '')
  throw new Unreadable(
    `has lines such as ${example}, which may be two values or one with a decimal comma. Set the import setting "separator" to "comma" for two, or "decimal" to "comma" for one.`,
  )
}

/** `lines` come from all over the file, in order, and `sample` is the same without comments. */
export function guessSeparator(
  sample: string[],
  lines: string[],
  decimal?: Decimal,
): { separator: Separator; notes: string[] } {
  const withDigits = sample.filter((line) => /\d/.test(line))
  const unlabelled = withDigits.filter((line) => /^[\s",;|]*[-+−.]*\d/.test(line))
  // Prose and settings have separators of their own, so rows that start with a number are better witnesses.
  const data = unlabelled.length > 1 && 20 * unlabelled.length > withDigits.length ? unlabelled : withDigits

  const lone = data.filter((line) => /^\s*[-+]?\d+(,\d+(e[-+]?\d+)?)?\s*$/i.test(line))
  if (
    lone.length > 0.9 * data.length &&
    lone.filter((line) => line.includes(',')).length > 0.2 * lone.length
  ) {
    const before = lines.slice(0, lines.indexOf(lone[0])).slice(-3)
    const above = before.find((line) => line.includes(',')) ?? before.at(-1)
    const separator = settleLoneComma(lone, above, decimal)
    const isUnsure = separator === 'comma' && above === undefined && !decimal
    const note = `Lines such as ${quoted(lone[0])} are read as two values. If they are one, set "decimal" to "comma".`
    return { separator, notes: isUnsure ? [note] : [] }
  }
  const scores = BY_PRIORITY.map((separator) => scoreOf(data, separator))
  const best = Math.max(...scores)
  // One stray line does not split a single column.
  const singles = data.filter((line) => !line.includes(',') && isNumber(line.trim())).length
  const separator = BY_PRIORITY.find((_, index) => 2 * scores[index] > best)
  if (!separator || (separator === 'spaces' && singles > 10 * best)) return { separator: 'none', notes: [] }
  return { separator, notes: [] }
}
