import { zipSync } from 'fflate'
import { chooseAmong } from './arrays/array-tables'
import { readJsonTree } from './arrays/json-tree'
import { readMat4, readMat5 } from './arrays/matlab'
import { readSpiceRaw } from './arrays/spice'
import { tabulate } from './arrays/tabulate'
import { readTdms } from './arrays/tdms'
import { tablesInArrays } from './binary/npz'
import { unzip } from './binary/zip'
import { type FileGuesses, type FoundTables, type OnProgress } from './found'
import type { ImportSettings } from './import-settings'
import { readerOf } from './on-demand'
import { tablesInGrids } from './sheets/tables'
import {
  isArchive,
  isHdf5,
  isMat4,
  isMat5,
  isMat73,
  isNpy,
  isOldWorkbook,
  isSpiceRaw,
  isTdms,
  opensLikeJson,
} from './signatures'
import { decode } from './text'
import { readTextGrid } from './text-files/text-grid'
import { refuseOctaveText, refuseUnreadFormat } from './unread-formats'
import { Unreadable } from './unreadable'

type Contents = FoundTables & { guesses: FileGuesses }

const NO_TEXT = { encoding: null, separator: null, decimal: null }

function workbookContents(
  bytes: Uint8Array,
  format: FileGuesses['format'],
  settings: ImportSettings,
): Contents {
  const { grids, notes } = readerOf('workbook')(bytes, settings.decimal)
  return { ...tablesInGrids(grids, settings), guesses: { format, ...NO_TEXT, notes } }
}

const MOST_NOTES = 10

/** A file of many arrays can give as many notes, and each is shown at every use of the file. */
function contentsOf(
  format: FileGuesses['format'],
  { notes, ...found }: FoundTables & { notes: string[] },
): Contents {
  const rest = notes.length - MOST_NOTES
  const more =
    rest > 0
      ? [
          `Notes on further parts of the file are not shown (${rest} more). To see them, save those parts by themselves.`,
        ]
      : []
  return { ...found, guesses: { format, ...NO_TEXT, notes: [...notes.slice(0, MOST_NOTES), ...more] } }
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
  if (names.includes('xl/_rels/workbook.bin.rels'))
    throw new Unreadable(
      'is an Excel binary workbook, which cannot be read here. In Excel, save it again as .xlsx.',
    )
  if (arrays.length === 0)
    throw new Unreadable('is an archive that cannot be read here. Unpack it, or save the data as CSV.')
  return contentsOf(
    'npz',
    tablesInArrays(
      arrays.map((name) => [name.replace(/\.npy$/, ''), files[name]]),
      settings,
    ),
  )
}

/** Formats that are text, but no text table. A user who says how the lines are to be read gets them read so. */
function structuredTextContents(bytes: Uint8Array, settings: ImportSettings): Contents | undefined {
  if (settings.separator) return undefined
  if (isSpiceRaw(bytes)) {
    const { tables, notes } = readSpiceRaw(bytes)
    return contentsOf('spice', { ...chooseAmong(tables, settings), notes })
  }
  if (!(settings.table ?? settings.firstLine)) refuseOctaveText(bytes)
  const tree = opensLikeJson(bytes) ? readJsonTree(decode(bytes, settings.encoding).text) : undefined
  return tree === undefined ? undefined : contentsOf('json', tabulate({ tree }, settings))
}

export function readFormat(bytes: Uint8Array, settings: ImportSettings, onProgress?: OnProgress): Contents {
  if (isNpy(bytes)) return contentsOf('npy', tablesInArrays([[null, bytes]], settings))
  if (isArchive(bytes)) return archiveContents(bytes, settings)
  if (isOldWorkbook(bytes)) return workbookContents(bytes, 'xls', settings)
  if (isHdf5(bytes))
    return contentsOf(isMat73(bytes) ? 'mat' : 'hdf5', tabulate(readerOf('hdf5')(bytes), settings))
  if (isMat5(bytes)) return contentsOf('mat', tabulate({ tree: readMat5(bytes) }, settings))
  if (isMat4(bytes)) return contentsOf('mat', tabulate({ tree: readMat4(bytes) }, settings))
  if (isTdms(bytes)) return contentsOf('tdms', tabulate(readTdms(bytes), settings))
  refuseUnreadFormat(bytes)
  const structured = structuredTextContents(bytes, settings)
  if (structured) return structured
  const { grid, guesses } = readTextGrid(bytes, settings, onProgress)
  return { ...tablesInGrids([grid], settings), guesses }
}
