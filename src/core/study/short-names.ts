// Tells studies apart by their settings, for a legend or a list.
import { formatList } from '../base'
import { isAxis, isIdentity, mainDifferences, type SettingRow } from './differences'
import type { Study } from './schema'

/** A name holds more only if it must, to be unlike the others. */
const MOST_PARTS = 3

function partsOf(row: SettingRow): string[] {
  return row.values.map((value, s) => {
    if (value === undefined) return ''
    if (isAxis(value)) return `${row.symbol ?? row.title} swept`
    return isIdentity(row) ? row.texts[s] : `${row.symbol ?? row.title} = ${row.texts[s]}`
  })
}

/** Adds "(2)", "(3)", … to a name that came before. */
export function numberRepeats(names: string[]): string[] {
  return names.map((name, n) => {
    const earlier = names.slice(0, n).filter((other) => other === name).length
    return earlier > 0 ? `${name} (${earlier + 1})` : name
  })
}

/**
 * Names each study by what differs, such as "M = 100", or by its own name if nothing does. `alsoDiffering` is a
 * sentence on the differences that the names leave out, if there are any.
 */
export function nameByDifferences(studies: Study[]): { names: string[]; alsoDiffering?: string } {
  const rows = mainDifferences(studies).filter(({ values }) => !values.every(isAxis))
  const identities = rows.filter(isIdentity)
  const namesFrom = (used: SettingRow[]) =>
    studies.map((_, s) =>
      used
        .map((row) => partsOf(row)[s])
        .filter(Boolean)
        .join(', '),
    )
  const countNames = (used: SettingRow[]) => new Set(namesFrom(used)).size
  const readable = rows.filter(({ texts }) => new Set(texts).size > 1)
  const used = readable.reduce(
    (chosen, row) => (countNames([...chosen, row]) > countNames(chosen) ? [...chosen, row] : chosen),
    identities.length > 0 ? identities : readable.slice(0, MOST_PARTS),
  )
  const others = rows.filter((row) => !used.includes(row)).map(({ title }) => title)
  return {
    names: numberRepeats(namesFrom(used).map((name, s) => name || studies[s].name)),
    alsoDiffering: others.length > 0 ? `The runs also differ in ${formatList(others)}.` : undefined,
  }
}
