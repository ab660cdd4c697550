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

const arrayContents = (
  arrays: [string | null, Uint8Array][],
  format: 'npy' | 'npz',
  settings: ImportSettings,
): Contents => ({
  ...tablesInArrays(arrays, settings),
  guesses: { format, ...NO_TEXT, notes: [] },
})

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
    throw new Unreadable('is an archive, but neither .xlsx nor .npz. Unpack it, or save the data as CSV.')
  return arrayContents(
    arrays.map((name) => [name.replace(/\.npy$/, ''), files[name]]),
    'npz',
    settings,
  )
}

function treeContents(
  tree: unknown,
  format: FileGuesses['format'],
  settings: ImportSettings,
  ownNotes: string[] = [],
): Contents {
  const { notes, ...found } = tabulate(tree, settings)
  return { ...found, guesses: { format, ...NO_TEXT, notes: [...ownNotes, ...notes] } }
}

/** Formats that are text, but no text table. A user who says how the lines are to be read gets them read so. */
function structuredTextContents(bytes: Uint8Array, settings: ImportSettings): Contents | undefined {
  if (settings.separator) return undefined
  if (isSpiceRaw(bytes)) {
    const { tables, notes } = readSpiceRaw(bytes)
    return { ...chooseAmong(tables, settings), guesses: { format: 'spice', ...NO_TEXT, notes } }
  }
  if (!(settings.table ?? settings.firstLine)) refuseOctaveText(bytes)
  const tree = opensLikeJson(bytes) ? readJsonTree(decode(bytes, settings.encoding).text) : undefined
  return tree === undefined ? undefined : treeContents(tree, 'json', settings)
}

export function readFormat(bytes: Uint8Array, settings: ImportSettings, onProgress?: OnProgress): Contents {
  if (isNpy(bytes)) return arrayContents([[null, bytes]], 'npy', settings)
  if (isArchive(bytes)) return archiveContents(bytes, settings)
  if (isOldWorkbook(bytes)) return workbookContents(bytes, 'xls', settings)
  if (isHdf5(bytes))
    return readerOf('hdf5')(bytes, (tree) => treeContents(tree, isMat73(bytes) ? 'mat' : 'hdf5', settings))
  if (isMat5(bytes)) return treeContents(readMat5(bytes), 'mat', settings)
  if (isMat4(bytes)) return treeContents(readMat4(bytes), 'mat', settings)
  if (isTdms(bytes)) {
    const { tree, notes } = readTdms(bytes)
    return treeContents(tree, 'tdms', settings, notes)
  }
  refuseUnreadFormat(bytes)
  const structured = structuredTextContents(bytes, settings)
  if (structured) return structured
  const { grid, guesses } = readTextGrid(bytes, settings, onProgress)
  return { ...tablesInGrids([grid], settings), guesses }
}
