import { formatSetting, formatSpread, type Spread } from '../base'

/** What the pointer shows on a cell of a map. */
export function cellTip(
  [xName, yName, name]: string[],
  [x, y]: number[],
  spread: Pick<Spread, 'median' | 'mad' | 'n'>,
): string {
  return `${xName} = ${formatSetting(x)}\n${yName} = ${formatSetting(y)}\n${name}: ${formatSpread(spread)}`
}
