import { withArraysSideBySide } from '../arrays/side-by-side'
import type { FoundArray } from '../arrays/tree'
import type { RawTable } from '../assemble'
import { type FoundTables, isTinyBeside, largestFirst } from '../found'
import type { ImportSettings } from '../import-settings'
import { unitOf } from '../sheets/units'
import { Unreadable } from '../unreadable'
import { quoted } from '../wording'
import { readNpy, readNpyArray } from './npy'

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

/** Vectors of one length form one more table, which comes last so that the others keep their numbers. */
function chooseTables(
  ranked: { bytes: Uint8Array; table: RawTable }[],
  settings: ImportSettings,
): FoundTables {
  const { firstLine, lastLine } = settings
  // A scalar saved beside the arrays is a setting.
  const long = ranked.flatMap(({ table }, index) => (index === 0 || table.lines.length > 1 ? [index] : []))
  const chosen = settings.table && settings.table <= ranked.length ? [settings.table - 1] : long
  const tables = ranked.map(({ bytes, table }, index) =>
    (firstLine ?? lastLine) && chosen.includes(index) ? readNpy(bytes, table.name, settings) : table,
  )
  const joined = joinVectors(tables)
  if (!joined) return { tables, plausible: settings.table ? [settings.table - 1] : long }
  const others = long.filter(
    (index) =>
      !joined.columns.some(({ name }) => name === tables[index].name) &&
      !isTinyBeside(tables[index].lines.length, joined.lines.length),
  )
  return {
    tables: [...tables, joined],
    plausible: settings.table ? [settings.table - 1] : [tables.length, ...others],
  }
}

/** Each vector and matrix of a NumPy file is a table. */
export function tablesInArrays(
  arrays: [string | null, Uint8Array][],
  settings: ImportSettings,
): FoundTables & { notes: string[] } {
  const unread = new Map<string, string>()
  const plain: FoundArray[] = []
  const whole = arrays.flatMap(([name, bytes]) => {
    try {
      const array = readNpyArray(bytes)
      if (array) plain.push({ group: '', name: name ?? '', path: name ?? '', array })
      if (array?.shape.length === 3) return []
      return [{ bytes, table: readNpy(bytes, name, { transpose: settings.transpose }) }]
    } catch (error) {
      if (!(error instanceof Unreadable) || name === null) throw error
      unread.set(name, `${quoted(name)} is left out: it ${error.message}`)
      return []
    }
  })
  const filled = whole.filter(({ table }) => table.lines.length > 0 && table.columns.length > 0)
  const ranked = largestFirst(filled, ({ table }) => table.lines.length)
  const found = withArraysSideBySide((given) => chooseTables(ranked, given), plain, settings)
  // A matrix that is too wide for a table of its own may have been turned to fit a vector.
  const isRead = (name: string) =>
    found.plausible.some((t) => found.tables.at(t)?.columns.some((column) => column.name === `${name}[1]`))
  const notes = [...[...unread].flatMap(([name, note]) => (isRead(name) ? [] : note)), ...found.notes]
  if (notes.length > 0 && found.tables.every(({ lines, columns }) => lines.length * columns.length < 2))
    throw new Unreadable(`has no array that can be read. ${notes[0]}`)
  return { ...found, notes }
}
