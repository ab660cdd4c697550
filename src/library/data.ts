import { InputError } from '../core/base'
import { loadReaderFor as loadReader } from '../core/data/on-demand'
import { checkImportSettings, tablesIn } from './tables'

/** The contents of the data files that a study names, under those names. For a pattern or a folder, those of each file. */
export type Files = Record<string, Uint8Array>

/** Arrays of one length, by their names. They are taken as they are, with NaN as the only mark of a gap. */
export type Columns = Record<string, ArrayLike<number>>

/** As {@link Files}, but columns may stand in for a file. */
export type Sources = Record<string, Uint8Array | Columns>

export interface Table {
  columns: string[]
  /** One array for each column, with NaN where there is no number. */
  values: Float64Array[]
  /** What the reader skipped or was unsure of. */
  notes: string[]
}

/** What may make a result mislead. The codes stay the same from release to release. */
export interface Warning {
  code: string
  message: string
}

/** A mistake in a study or a data file. `path` is the setting at fault, or '' for none in particular. */
export interface Mistake extends Error {
  problems: { path: string; message: string }[]
}

export function isMistake(error: unknown): error is Mistake {
  return error instanceof InputError
}

/** To be awaited before an HDF5 or MATLAB 7.3 file is read, or a study that names one is run. It does no harm to others. */
export function loadReaderFor(bytes: Uint8Array): Promise<void> {
  return loadReader(bytes, 'data.zip')
}

/** Reads a data file. `settings` are those of a study's `task.import`. */
export function readTable(bytes: Uint8Array, fileName: string, settings?: Record<string, unknown>): Table {
  const [{ columns, values, notes, doubts }] = tablesIn(bytes, fileName, checkImportSettings(settings))
  return { columns, values, notes: [...new Set([...notes, ...doubts])] }
}
