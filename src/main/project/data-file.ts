import type { ImportSettings } from '../../core/data/import-settings'
import { readTable } from '../../core/data/read'
import type { DataTable } from '../../core/data/table'
import { InputError } from '../../core/input-error'
import { valueAt } from '../../core/study/paths'
import { parseStudy } from '../../core/study/resolve'
import { explain } from '../failure'
import { readInput, sha256 } from '../files'

export interface DataFile {
  bytes: Uint8Array
  sha256: string
  table: DataTable
}

/** A study's `task.import`, checked on its own, since the file is read before the study is resolved. */
export function importSettingsOf(study: unknown): ImportSettings | undefined {
  const { task } = parseStudy({
    task: { kind: 'series', file: 'data', import: valueAt(study, 'task.import') },
  })
  return task.kind === 'series' ? task.import : undefined
}

export function parseDataFile(name: string, bytes: Uint8Array, settings?: ImportSettings): DataFile {
  try {
    return { bytes, sha256: sha256(bytes), table: readTable(bytes, name, settings) }
  } catch (error) {
    throw error instanceof InputError
      ? new InputError([{ path: 'task.file', message: error.message }])
      : error
  }
}

/** Reads the file of a study's `task.file`, and blames that setting if it cannot. */
export function readDataBytes(path: string): Buffer {
  try {
    return readInput(path)
  } catch (error) {
    throw new InputError([{ path: 'task.file', message: explain(error).message }])
  }
}
