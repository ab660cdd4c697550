// Reads each file of a folder by itself, and sees to it that no guess gives one of them other numbers than the rest.
import { InputError, unlessRefused } from '../../base'
import { checkCells } from '../assemble'
import type { FileGuesses, OnProgress } from '../found'
import type { ImportSettings } from '../import-settings'
import { arrangeByTime } from '../row-order'
import type { DataTable } from '../table'
import { printable } from '../wording'
import type { NamedBytes } from './archive'
import { refuseUnlike, stackTables } from './stack'

export interface OneTable {
  guesses: FileGuesses
  table: DataTable
}

/** Gives a file's rows as they stand in it. */
type ReadOne = (file: NamedBytes, settings: ImportSettings) => OneTable

const haveSameNumbers = (a: DataTable, b?: DataTable) =>
  a.values.length === b?.values.length &&
  a.values.every((own, c) => own.every((value, row) => Object.is(value, b.values[c][row])))

export function readFolder(
  { files, notes }: { files: NamedBytes[]; notes: string[] },
  fileName: string,
  settings: ImportSettings,
  readOne: ReadOne,
  onProgress?: OnProgress,
): OneTable {
  // A file of a few rows cannot tell a marker from a reading, so markers are guessed from all files together.
  const ofEach = { ...settings, missing: settings.missing ?? [] }
  let cells = 0
  const readings = files.map((file, f) => {
    const reading = readOne(file, ofEach)
    checkCells((cells += reading.table.rows * reading.table.columns.length))
    if (f % Math.ceil(files.length / 100) === 0) onProgress?.(f / files.length)
    return reading
  })
  const withCommas = readings.find(({ guesses }) => guesses.decimal === 'comma')
  // The point is also the guess for whole numbers, which read the same either way.
  for (const [f, { guesses, table }] of readings.entries()) {
    if (!withCommas || guesses.decimal !== 'point') continue
    const other = unlessRefused(() => readOne(files[f], { ...ofEach, decimal: 'comma' }).table)
    if (!haveSameNumbers(table, other))
      refuseUnlike(
        table,
        withCommas.table,
        'seems to have decimal points',
        'Set "decimal", save all files alike',
      )
  }
  const parts = readings.map(({ table }) => arrangeByTime(table))
  const table = stackTables(parts, fileName, notes, settings.missing)
  const marker = table.details.flatMap(({ markers }) => markers).at(0)
  // A marker that was interpolated can no longer be told from a reading.
  const isInterpolated = parts.some(({ values }, f) => values !== readings[f].table.values)
  if (marker !== undefined && !settings.missing && isInterpolated)
    throw new InputError(
      `${marker} seems to mark a missing value in the files of ${printable(fileName)}. List it in the import setting "missing", or set that to none (an empty list).`,
    )
  return { table, guesses: { ...(withCommas ?? readings[0]).guesses, notes: [] } }
}
