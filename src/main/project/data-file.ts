import { InputError, refuse, valueAt } from '../../core/base'
import { dataFilesOf, type DataSection, isStepFile, takesAllTables } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import type { DataTable } from '../../core/data/table'
import { parseStudy } from '../../core/study/parse'
import { explain } from '../failure'

interface DataFile {
  sha256: string
  /** More than one only for the cycles of a measured device, or the recordings of a series. */
  tables: DataTable[]
}

/** A file named on the command line, with the bytes for a project to copy. */
export interface OutsideFile extends DataFile {
  path: string
  bytes: Uint8Array
}

/** In the order of {@link dataFilesOf}, each with the setting that names it. */
export type StudyFiles<F extends DataFile = DataFile> = (F & { section: DataSection; setting: string })[]

export async function readStudyFiles<F extends DataFile>(
  study: unknown,
  read: (file: string, settings: ImportSettings | undefined, takesAll: boolean) => F | Promise<F>,
): Promise<StudyFiles<F>> {
  const files: StudyFiles<F> = []
  for (const { section, path, file } of dataFilesOf(study)) {
    const own = valueAt(parseStudy(study), `${section}.import`) as ImportSettings | undefined
    const settings = isStepFile(path) ? undefined : own
    try {
      files.push({ ...(await read(file, settings, takesAllTables(study, section))), section, setting: path })
    } catch (thrown) {
      // A file that cannot be read is the fault of the setting that names it.
      const error = explain(thrown)
      if (error instanceof InputError) refuse(path, error.message)
      throw error
    }
  }
  return files
}

/** One checksum for all of a study's files. */
export const checksumOf = (files: StudyFiles) => files.map(({ sha256 }) => sha256).join(' ') || undefined
