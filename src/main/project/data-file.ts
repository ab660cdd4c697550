import { basename } from 'node:path'
import { dataFilesOf, type DataSection, type StudyData } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import { readTable } from '../../core/data/read'
import type { DataTable } from '../../core/data/table'
import { InputError } from '../../core/input-error'
import { valueAt } from '../../core/study/paths'
import { parseStudy } from '../../core/study/resolve'
import { explain } from '../failure'
import { readInput, sha256 } from '../files'

export interface DataFile {
  path: string
  bytes: Uint8Array
  sha256: string
  table: DataTable
}

/** The files that a study names, by the section that names each. */
export type StudyFiles = Partial<Record<DataSection, DataFile>>

export function readDataFile(path: string, settings?: ImportSettings): DataFile {
  const bytes = readInput(path)
  return { path, bytes, sha256: sha256(bytes), table: readTable(bytes, basename(path), settings) }
}

/** A file that cannot be read is the fault of the setting that names it. */
export function filesOf(
  study: unknown,
  read: (file: string, settings?: ImportSettings) => DataFile,
): StudyFiles {
  const named = dataFilesOf(study)
  const parsed = named.length > 0 ? parseStudy(study) : undefined
  const entries = named.map(({ section, file }) => {
    try {
      return [section, read(file, valueAt(parsed, `${section}.import`) as ImportSettings | undefined)]
    } catch (thrown) {
      const error = explain(thrown)
      throw error instanceof InputError
        ? new InputError([{ path: `${section}.file`, message: error.message }])
        : error
    }
  })
  return Object.fromEntries(entries) as StudyFiles
}

export function tablesOf({ task, device }: StudyFiles): StudyData {
  return { task: task?.table, device: device?.table }
}

/** One checksum for all of a study's files, in the order task, device. */
export function checksumOf({ task, device }: StudyFiles): string | undefined {
  return [task, device].flatMap((file) => file?.sha256 ?? []).join(' ') || undefined
}
