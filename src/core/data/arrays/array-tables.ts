// Tables that are made of arrays. They have no lines, so their rows are counted from 1 in their place.
import type { RawColumn, RawTable } from '../assemble'
import { type FoundTables, isTinyBeside, largestFirst, MOST_TABLES } from '../found'
import type { ImportSettings } from '../import-settings'
import { Unreadable } from '../unreadable'

export function columnOf(name: string, values: Float64Array, unit: string | null): RawColumn {
  const isEmpty = (row: number) => Number.isNaN(values[row])
  // Sweeps of unequal length are padded with NaN to fit into one matrix.
  let length = values.length
  while (length > 0 && isEmpty(length - 1)) length--
  return {
    name,
    values,
    unit,
    kind: 'number',
    length: length || values.length,
    explainGap: () => 'there is no number',
  }
}

export function tableOf(name: string | null, columns: RawColumn[], notes: string[] = []): RawTable {
  const lines = new Uint32Array(columns[0].values.length).map((_, row) => row + 1)
  return { name, columns, lines, headerLine: 0, notes }
}

export function withGivenRows(table: RawTable, { firstLine = 1, lastLine }: ImportSettings): RawTable {
  const columns = table.columns.map(({ name, values, unit }) =>
    columnOf(name, values.subarray(firstLine - 1, lastLine), unit),
  )
  return { ...table, columns, lines: table.lines.subarray(firstLine - 1, lastLine) }
}

/** The largest table comes first, and the plausible ones keep the order of the file. Line settings apply to those. */
export function chooseAmong(inOrder: RawTable[], settings: ImportSettings): FoundTables {
  if (inOrder.length > MOST_TABLES)
    throw new Unreadable(`holds more tables than the limit of ${MOST_TABLES}. Save only the part you need.`)
  const ranked = largestFirst(inOrder, ({ lines, columns }) => lines.length * columns.length)
  const [main] = ranked
  // A saved workspace has stray vectors beside the measurement.
  const isStray = ({ columns, lines }: RawTable) =>
    columns.length === 1 && main.columns.length > 1 && lines.length < main.lines.length
  const rivals = inOrder.filter(
    (table) => !isStray(table) && !isTinyBeside(table.lines.length, main.lines.length),
  )
  const plausible = settings.table ? [settings.table - 1] : rivals.map((table) => ranked.indexOf(table))
  return {
    tables: ranked.map((table, t) => (plausible.includes(t) ? withGivenRows(table, settings) : table)),
    plausible,
  }
}
