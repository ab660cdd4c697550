import type { Range } from './ranges'
import type { Spread } from './statistics'

const withMinus = (text: string) => text.replaceAll('-', '−')

function inDigits(value: number | string, digits: string): string {
  return String(value).replace(/\d/g, (digit) => digits[Number(digit)])
}

export const SUBSCRIPT_DIGITS = '₀₁₂₃₄₅₆₇₈₉'
export const SUPERSCRIPT_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹'
export const subscript = (value: number | string) => inDigits(value, SUBSCRIPT_DIGITS).replace(/[-−]/, '₋')
export const superscript = (value: number | string) =>
  inDigits(value, SUPERSCRIPT_DIGITS).replace(/[-−]/, '⁻')

export function formatPower(value: number, digits: number): string {
  if (value === 0) return '0'
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split('e')
    .map(Number)
  return `${mantissa === 1 ? '' : withMinus(`${mantissa}×`)}10${superscript(exponent)}`
}

export function formatNumber(value: number, digits = 4): string {
  const rounded = +value.toPrecision(digits)
  const size = Math.abs(rounded)
  return size < 1e-4 || size >= 1e6 ? formatPower(rounded, digits) : withMinus(String(rounded))
}

/** A number with its unit, if that is known. */
export const withUnit = (value: number, unit?: string, digits?: number) =>
  `${formatNumber(value, digits)}${unit ? ` ${unit}` : ''}`

export const describeSpan = ([low, high]: Range, unit?: string) =>
  `${formatNumber(low)} to ${withUnit(high, unit)}`

/** Enough to tell neighbours on a fine grid apart. */
export const SETTING_DIGITS = 6

export function formatSetting(value: number): string {
  return formatNumber(value, SETTING_DIGITS)
}

export function formatFixed(value: number, decimals: number): string {
  return withMinus((+value.toFixed(decimals)).toFixed(decimals))
}

/** Median ± MAD, both to the second digit of the MAD, but to no more than five digits of the median. */
export function formatUncertain({ median, mad }: Pick<Spread, 'median' | 'mad'>): string {
  const place = (value: number) => -Math.floor(Math.log10(Math.abs(value)))
  const decimals = Math.max(0, Math.min(place(mad) + 1, place(median) + 4))
  if (decimals > 7 || Math.abs(median) >= 1e6) return `${formatNumber(median, 3)} ± ${formatNumber(mad, 2)}`
  return `${formatFixed(median, decimals)} ± ${formatFixed(mad, decimals)}`
}

/** One mask has no spread, and "± 0.0000" would pass for precision. */
export const formatScore = (spread: Pick<Spread, 'median' | 'mad' | 'n'>) =>
  spread.n > 1 ? formatUncertain(spread) : formatNumber(spread.median, 3)

/** An error beyond the digits that are shown would read "± 0.0000". */
export const formatWithError = (score: number, error: number) =>
  error > 1e-4 * Math.abs(score)
    ? `${formatUncertain({ median: score, mad: error })} (standard error)`
    : formatNumber(score)

export function formatSpread(spread: Pick<Spread, 'median' | 'mad' | 'n'>, error?: number): string {
  if (error) return formatWithError(spread.median, error)
  return `${spread.n > 1 ? formatUncertain(spread) : formatNumber(spread.median)} (n = ${spread.n})`
}

/** As "12,345". `toLocaleString` would cost every process 30 ms to load its tables. */
export const formatCount = (count: number) => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')

/** As "a, b and c". */
export const formatList = (items: string[]) => new Intl.ListFormat('en-GB').format(items)

export const rangeInWords = (range: number[]) => range.map((score) => formatNumber(score, 3)).join(' to ')

/** As `formatList`, but past the first few items it only counts: "a, b and 7 more". */
export const formatFew = (items: string[], most: number) =>
  formatList(items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items)
