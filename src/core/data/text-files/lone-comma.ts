// Lines such as "1,5" are two columns or one with a decimal comma, and only their surroundings can tell.
import type { Decimal, Separator } from '../import-settings'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { splitRecord } from './split'

const LONE = /^ *[-+]?\d+(,\d+(e[-+]?\d+)?)? *$/i
/** No program writes a whole number as -0 or 042. */
const SURELY_DECIMAL = /^\s*-0,|,0\d\d/
const MAYBE_THOUSANDS = /^\s*[-+]?(\d{1,3}|[1-9]\d{0,2},\d{3})\s*$/

export function hasLoneCommas(rows: string[]): boolean {
  const lone = rows.filter((row) => LONE.test(row))
  return lone.length > 0.9 * rows.length && lone.filter((row) => row.includes(',')).length > 0.2 * lone.length
}

/** `lines` are `rows` with their surroundings. */
export function settleLoneCommas(
  rows: string[],
  lines: string[],
  decimal?: Decimal,
): { separator: Separator; notes: string[] } {
  const settled = (separator: Separator) => ({ separator, notes: [] })
  if (decimal) return settled(decimal === 'comma' ? 'none' : 'comma')
  const lone = rows.filter((row) => LONE.test(row))
  const above = lines.slice(0, lines.indexOf(lone[0])).slice(-3)
  if (above.some((line) => splitRecord(line, 'comma').length > 1)) return settled('comma')

  const example = quoted(lone.find((row) => row.includes(','))?.trim() ?? '')
  const looksDecimal = lone.some((row) => SURELY_DECIMAL.test(row) || !row.includes(','))
  if (above.length === 0 && !looksDecimal) {
    const note = `Lines such as ${example} are read as two values. If they are one, set "decimal" to "comma".`
    return { separator: 'comma', notes: [note] }
  }
  if (above.length > 0 && looksDecimal && !lone.every((row) => MAYBE_THOUSANDS.test(row)))
    return settled('none')
  throw new Unreadable(
    `has lines such as ${example}, which may be two values or one with a decimal comma. Set the import setting "separator" to "comma" for two, or "decimal" to "comma" for one.`,
  )
}
