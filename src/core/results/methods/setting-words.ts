import { formatCount, formatFixed, formatList, formatSetting, type SettingWords, valueAt } from '../../base'
import type { Study } from '../../study/schema'

export function settingWordsOf(study: Study): SettingWords {
  const isSwept = (path: string) => study.sweep.some(({ parameter }) => parameter === path)
  const numberAt = (path: string) => Number(valueAt(study, path) ?? 0)
  return {
    value: (path) => (isSwept(path) ? 'a swept value' : `$${formatStated(numberAt(path))}$`),
    equation: (symbol, path) =>
      isSwept(path) ? `$${symbol}$ swept` : `$${symbol} = ${formatStated(numberAt(path))}$`,
    count: (path, noun) =>
      isSwept(path)
        ? `a swept number of ${noun}s`
        : `${formatCount(numberAt(path))} ${noun}${numberAt(path) === 1 ? '' : 's'}`,
    isSwept,
    isUsed: (path) => isSwept(path) || numberAt(path) !== 0,
  }
}

/** A whole number, such as a seed, keeps every digit. */
export const formatStated = (value: number) =>
  Number.isSafeInteger(value) ? formatFixed(value, 0) : formatSetting(value)

/** A part of the methods. Gives nothing, or false, for what does not apply. */
export type Part = (study: Study, words: SettingWords) => (string | false | undefined)[]

export function listDelays(study: Study, path: string, { value }: SettingWords): string {
  return formatList((valueAt(study, path) as number[]).map((_, i) => value(`${path}.${i}`)))
}
