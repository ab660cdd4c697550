import { zipSync } from 'fflate'
import { isNpy, readNpy } from './binary/npy'
import { isArchive, isOldWorkbook, workbookReader } from './binary/workbook-reader'
import { unzip } from './binary/zip'
import { type FileGuesses, type FoundTables, largestFirst } from './found'
import type { ImportSettings } from './import-settings'
import { tablesInGrids } from './sheets/tables'
import { readTextGrid } from './text-files/text-grid'
import { Unreadable } from './unreadable'

type Contents = FoundTables & { guesses: FileGuesses }

const NO_TEXT = { encoding: null, separator: null, decimal: null }

function workbookContents(
  bytes: Uint8Array,
  format: FileGuesses['format'],
  settings: ImportSettings,
): Contents {
  const { grids, notes } = workbookReader()(bytes, settings.decimal)
  return { ...tablesInGrids(grids, settings), guesses: { format, ...NO_TEXT, notes } }
}

function arrayContents(
  arrays: [string | null, Uint8Array][],
  format: 'npy' | 'npz',
  settings: ImportSettings,
): Contents {
  const whole = arrays.map(([name, bytes]) => ({
    bytes,
    table: readNpy(bytes, name, { transpose: settings.transpose }),
  }))
  const filled = whole.filter(({ table }) => table.lines.length > 0 && table.columns.length > 0)
  const ranked = largestFirst(filled, ({ table }) => table.lines.length)
  // A scalar saved beside the arrays is a setting.
  const long = ranked.flatMap(({ table }, index) => (index === 0 || table.lines.length > 1 ? [index] : []))
  const plausible = settings.table ? [settings.table - 1] : long
  const { firstLine, lastLine } = settings
  const tables = ranked.map(({ bytes, table }, index) =>
    (firstLine ?? lastLine) && plausible.includes(index) ? readNpy(bytes, table.name, settings) : table,
  )
  return { tables, plausible, guesses: { format, ...NO_TEXT, notes: [] } }
}

function archiveContents(bytes: Uint8Array, settings: ImportSettings): Contents {
  const files = unzip(bytes, (name) => /(\.xml|\.rels|\.npy|^mimetype)$/.test(name))
  const names = Object.keys(files)
  const format = names.includes('xl/workbook.xml')
    ? 'xlsx'
    : names.includes('content.xml')
      ? 'ods'
      : undefined
  // Packed again with no compression, so that the workbook library never unpacks more than the limit.
  if (format) return workbookContents(zipSync(files, { level: 0 }), format, settings)
  const arrays = names.filter((name) => name.endsWith('.npy'))
  if (arrays.length === 0)
    throw new Unreadable('is an archive, but neither .xlsx nor .npz. Unpack it, or save the data as CSV.')
  return arrayContents(
    arrays.map((name) => [name.replace(/\.npy$/, ''), files[name]]),
    'npz',
    settings,
  )
}

/** The format goes by the first bytes, because instruments give text files names such as "sweep.xls". */
export function readFormat(bytes: Uint8Array, settings: ImportSettings): Contents {
  if (isNpy(bytes)) return arrayContents([[null, bytes]], 'npy', settings)
  if (isArchive(bytes)) return archiveContents(bytes, settings)
  if (isOldWorkbook(bytes)) return workbookContents(bytes, 'xls', settings)
  const { grid, guesses } = readTextGrid(bytes, settings)
  return { ...tablesInGrids([grid], settings), guesses }
}
