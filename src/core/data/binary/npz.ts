import type { RawTable } from '../assemble'
import { type FoundTables, isTinyBeside, largestFirst } from '../found'
import type { ImportSettings } from '../import-settings'
import { unitOf } from '../sheets/units'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { readNpy } from './npy'

/** The vectors that are as long as the first table, side by side, if it is one and there are more. */
function joinVectors(tables: RawTable[]): RawTable | undefined {
  const isAlike = ({ columns, lines }: RawTable) =>
    columns.length === 1 && lines.length === tables[0].lines.length
  const vectors = tables.filter(isAlike)
  if (vectors.length < 2 || vectors[0] !== tables[0] || tables[0].lines.length < 2) return undefined
  // The values are copied, since each table has its gaps cleared in place.
  const columns = vectors.map(({ name, columns: [column] }) => ({
    ...column,
    values: column.values.slice(),
    name: name ?? '',
    unit: unitOf(name ?? ''),
  }))
  return { ...tables[0], name: null, columns }
}

/** Each array of a NumPy file is a table. Vectors of one length form one more, which comes last so that the others keep their numbers. */
export function tablesInArrays(
  arrays: [string | null, Uint8Array][],
  settings: ImportSettings,
): FoundTables & { notes: string[] } {
  const { firstLine, lastLine, transpose } = settings
  const notes: string[] = []
  const whole = arrays.flatMap(([name, bytes]) => {
    try {
      return [{ bytes, table: readNpy(bytes, name, { transpose }) }]
    } catch (error) {
      if (!(error instanceof Unreadable) || name === null) throw error
      notes.push(`${quoted(name)} is left out: it ${error.message}`)
      return []
    }
  })
  const filled = whole.filter(({ table }) => table.lines.length > 0 && table.columns.length > 0)
  const ranked = largestFirst(filled, ({ table }) => table.lines.length)
  if (notes.length > 0 && ranked.every(({ table }) => table.lines.length * table.columns.length < 2))
    throw new Unreadable(`has no array that can be read. ${notes[0]}`)
  // A scalar saved beside the arrays is a setting.
  const long = ranked.flatMap(({ table }, index) => (index === 0 || table.lines.length > 1 ? [index] : []))
  const chosen = settings.table && settings.table <= ranked.length ? [settings.table - 1] : long
  const tables = ranked.map(({ bytes, table }, index) =>
    (firstLine ?? lastLine) && chosen.includes(index) ? readNpy(bytes, table.name, settings) : table,
  )
  const joined = joinVectors(tables)
  if (!joined) return { tables, notes, plausible: settings.table ? [settings.table - 1] : long }
  const others = long.filter(
    (index) =>
      !joined.columns.some(({ name }) => name === tables[index].name) &&
      !isTinyBeside(tables[index].lines.length, joined.lines.length),
  )
  return {
    tables: [...tables, joined],
    notes,
    plausible: settings.table ? [settings.table - 1] : [tables.length, ...others],
  }
}
