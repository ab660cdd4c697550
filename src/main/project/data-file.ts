import { readTable, type DataTable } from '../../core/data/table'
import { InputError } from '../../core/input-error'
import { explain } from '../failure'
import { readInput, sha256 } from '../files'

export interface DataFile {
  bytes: Uint8Array
  sha256: string
  table: DataTable
}

export function parseDataFile(name: string, bytes: Uint8Array): DataFile {
  return { bytes, sha256: sha256(bytes), table: readTable(bytes, name) }
}

/** Reads the file of a study's `task.file`, and blames that setting if it cannot. */
export function readDataBytes(path: string): Buffer {
  try {
    return readInput(path)
  } catch (error) {
    throw new InputError([{ path: 'task.file', message: explain(error).message }])
  }
}
