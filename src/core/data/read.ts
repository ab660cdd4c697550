import { InputError, limits } from '../base'
import { assemble, isUnnamed } from './assemble'
import { requireTables } from './file-settings'
import { type NamedBytes, unpackFiles } from './folders/archive'
import { type OneTable, readFolder } from './folders/read-folder'
import { readFormat } from './formats'
import type { FileGuesses, OnProgress } from './found'
import type { ImportSettings } from './import-settings'
import { arrangeByTime } from './row-order'
import { type DataTable, lineSpanOf } from './table'
import { Unreadable } from './unreadable'
import { printable, quoted, spanInWords } from './wording'

export interface Reading {
  guesses: FileGuesses
  /** The main table comes first. */
  tables: DataTable[]
  /** Indices of the tables that the user may mean. With more than one, the user has to choose. */
  plausible: number[]
}

function listed(tables: DataTable[], indices: number[]): string {
  const entries = indices.slice(0, 10).map((index) => {
    const { name, columns } = tables[index]
    const place = `${name === null ? '' : `${quoted(name)}, `}${spanInWords(...lineSpanOf(tables[index]))}`
    return `${index + 1} (${place}: ${columns.slice(0, 4).map(quoted).join(', ')}${columns.length > 4 ? ', …' : ''})`
  })
  return entries.join('; ') + (indices.length > entries.length ? '; …' : '')
}

/** The rows are still in the order of the file. */
function readContents(
  bytes: Uint8Array,
  fileName: string,
  settings: ImportSettings,
  onProgress?: OnProgress,
): Reading {
  const contents = readFormat(bytes, settings, onProgress)
  const tables = contents.tables.map((table) =>
    assemble(table, fileName, contents.guesses.notes, settings.missing),
  )
  if (tables.length === 0 || tables.some(({ rows, columns }) => rows === 0 || columns.length === 0))
    throw new Unreadable(
      'has no rows of data. Give a table of numbers with one sample per row, or check the import settings.',
    )
  if (settings.table && settings.table > tables.length)
    throw new Unreadable(
      `has no table ${settings.table}. Set the import setting "table" to one of: ${listed(tables, [...tables.keys()])}.`,
    )
  return { ...contents, tables }
}

export function namingFile<T>(fileName: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof Unreadable ? new InputError(`${printable(fileName)} ${error.message}`) : error
  }
}

function readFileOfFolder({ name, bytes }: NamedBytes, settings: ImportSettings): OneTable {
  try {
    const reading = namingFile(name, () => readContents(bytes, name, settings))
    const [table] = requireTables(cyclesOf(reading), ambiguityOf(reading, name), false)
    return { guesses: reading.guesses, table }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(
      `${error.message} If it does not belong with the other files, remove it or narrow the pattern.`,
    )
  }
}

/** The tables of a file, with the guesses that led to them. An archive of data files has one, with the rows of all. */
export function readFile(
  bytes: Uint8Array,
  fileName: string,
  settings: ImportSettings = {},
  onProgress?: OnProgress,
): Reading {
  return namingFile(fileName, () => {
    if (bytes.length > limits.fileBytes)
      throw new Unreadable(
        `is over the limit of ${limits.fileBytes / 2 ** 20} MB. Keep only the rows and columns you need.`,
      )
    const folder = unpackFiles(bytes, fileName)
    if (folder) {
      const { guesses, table } = readFolder(folder, fileName, settings, readFileOfFolder, onProgress)
      return { guesses, tables: [table], plausible: [0] }
    }
    const reading = readContents(bytes, fileName, settings, onProgress)
    return { ...reading, tables: reading.tables.map(arrangeByTime) }
  })
}

export function ambiguityOf({ tables, plausible }: Reading, fileName: string): string | undefined {
  if (plausible.length === 1) return undefined
  return `${printable(fileName)} holds ${plausible.length} tables. Set the import setting "table" to one of: ${listed(tables, plausible)}.`
}

/** The plausible tables in the file's order, if they all have the same columns, as the cycles of one measurement do. */
export function cyclesOf({ tables, plausible, guesses }: Reading): DataTable[] | undefined {
  const cycles = plausible.map((index) => tables[index])
  const namesOf = ({ columns }: DataTable) => (columns.every(isUnnamed) ? undefined : columns.join())
  const names = new Set(cycles.flatMap((table) => namesOf(table) ?? []))
  if (names.size > 1 || cycles.some(({ columns }) => columns.length !== cycles[0].columns.length))
    return undefined
  return guesses.format === 'text' || cycles.every(({ name }) => name === cycles[0].name)
    ? cycles.sort((a, b) => a.lines[0] - b.lines[0])
    : cycles
}

export function readTables(
  bytes: Uint8Array,
  fileName: string,
  settings?: ImportSettings,
  takesAll = false,
  onProgress?: OnProgress,
): DataTable[] {
  const reading = readFile(bytes, fileName, settings, onProgress)
  return requireTables(cyclesOf(reading), ambiguityOf(reading, fileName), takesAll)
}
