import { SETTING_DIGITS, withUnit } from '../base'

export const describeGainAndOffset = ({ gain, offset }: Record<'gain' | 'offset', number>, unit?: string) =>
  `gain ${withUnit(gain, unit, SETTING_DIGITS)} and offset ${withUnit(offset, unit, SETTING_DIGITS)}`
