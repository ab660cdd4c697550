import type { RawTable } from './assemble'
import type { Decimal, Encoding, Separator } from './import-settings'

/** How a file is read. Only text has an encoding, a separator and a decimal mark. */
export interface FileGuesses {
  format: 'text' | 'xlsx' | 'xls' | 'ods' | 'npy' | 'npz' | 'mat' | 'hdf5' | 'tdms' | 'spice' | 'json'
  encoding: Encoding | null
  separator: Separator | null
  decimal: Decimal | null
  notes: string[]
}

/** Is told what share of a file has been read, from 0 to 1. Only text reports it. */
export type OnProgress = (share: number) => void

/** A smaller file is read before its progress could be seen. */
export const isSlowToRead = (bytes: Uint8Array) => bytes.length > 2 ** 23

export const MOST_TABLES = 1000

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

const LONGEST_TINY_TABLE = 20

/** Whether a table is so short beside the main one that it will hold settings or a summary. */
export const isTinyBeside = (rows: number, mainRows: number) =>
  rows <= LONGEST_TINY_TABLE && 4 * rows <= mainRows
