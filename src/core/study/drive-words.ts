import { formatNumber, formatSetting, type Range } from '../base'

const after = (unit?: string) => (unit ? ` ${unit}` : '')

export const describeGainAndOffset = ({ gain, offset }: Record<'gain' | 'offset', number>, unit?: string) =>
  `gain ${formatSetting(gain)}${after(unit)} and offset ${formatSetting(offset)}${after(unit)}`

export const describeSpan = (range: Range, unit?: string) =>
  `${range.map((v) => formatNumber(v)).join(' to ')}${after(unit)}`
