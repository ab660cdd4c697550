import { formatCount, formatFixed, formatList, formatSetting, type SettingWords, valueAt } from '../../base'
import { sweepableFields } from '../../study/fields'
import type { Study } from '../../study/schema'
import { namingOf } from './setting-names'

export function settingWordsOf(study: Study): SettingWords {
  const namings = new Map(sweepableFields(study).map((field) => [field.path, namingOf(field)]))
  const isSwept = (path: string) => study.sweep.some(({ parameter }) => parameter === path)
  const numberAt = (path: string) => Number(valueAt(study, path) ?? 0)
  function symbolOf(path: string): string {
    const { symbol, title } = namings.get(path)!
    return symbol ? `$${symbol}$` : title
  }
  const value = (path: string) => (isSwept(path) ? symbolOf(path) : `$${formatStated(numberAt(path))}$`)
  const equation = (path: string) =>
    isSwept(path) ? symbolOf(path) : `${symbolOf(path)} = ${value(path)}`.replace('$ = $', ' = ')
  const equations = (...paths: string[]) => formatList(paths.filter((path) => !isSwept(path)).map(equation))
  return {
    value,
    equation,
    equations,
    withValues: (...paths) => equations(...paths) && `, with ${equations(...paths)}`,
    count(path, noun) {
      if (isSwept(path)) return `${symbolOf(path)} ${noun}s`
      return numberAt(path) === 1 ? `one ${noun}` : `${formatCount(numberAt(path))} ${noun}s`
    },
    isSwept,
    isUsed: (path) => isSwept(path) || numberAt(path) !== 0,
  }
}

/** A whole number, such as a seed, keeps every digit. */
export const formatStated = (value: number) =>
  Number.isSafeInteger(value) ? formatFixed(value, 0) : formatSetting(value)

/** A part of the methods. Gives nothing, or false, for what does not apply. */
export type Part = (study: Study, words: SettingWords) => (string | false | undefined)[]

/** Such as "1, 2 and 9 samples". */
export function listDelays(study: Study, path: string, { value, count }: SettingWords): string {
  const paths = (valueAt(study, path) as number[]).map((_, i) => `${path}.${i}`)
  return paths.length === 1 ? count(paths[0], 'sample') : `${formatList(paths.map(value))} samples`
}
