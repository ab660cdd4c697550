import type { RawTable } from './assemble'
import type { Decimal, Encoding, Separator } from './import-settings'

/** How a file is read. Only text has an encoding, a separator and a decimal mark. */
export interface FileGuesses {
  format: 'text' | 'xlsx' | 'xls' | 'ods' | 'npy' | 'npz'
  encoding: Encoding | null
  separator: Separator | null
  decimal: Decimal | null
  notes: string[]
}

export interface FoundTables {
  /** The main table comes first. */
  tables: RawTable[]
  /** Indices of the tables that the user may mean. With more than one, the user has to choose. */
  plausible: number[]
}

/** Moves the largest item to the front, and keeps the others in order. */
export function largestFirst<T>(items: T[], sizeOf: (item: T) => number): T[] {
  if (items.length === 0) return []
  const largest = items.reduce((best, item) => (sizeOf(item) > sizeOf(best) ? item : best))
  return [largest, ...items.filter((item) => item !== largest)]
}
