import { InputError, refuse, valueAt } from '../../core/base'
import { dataFilesOf, type DataSection, type StudyData } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import type { DataTable } from '../../core/data/table'
import { parseStudy } from '../../core/study/parse'
import { explain } from '../failure'

interface DataFile {
  sha256: string
  table: DataTable
}

/** A file named on the command line, with the bytes for a project to copy. */
export interface OutsideFile extends DataFile {
  path: string
  bytes: Uint8Array
}

/** By the section of the study that names each. */
export type StudyFiles<F extends DataFile = DataFile> = Partial<Record<DataSection, F>>

export async function readStudyFiles<F extends DataFile>(
  study: unknown,
  read: (file: string, settings?: ImportSettings) => F | Promise<F>,
): Promise<StudyFiles<F>> {
  const files: StudyFiles<F> = {}
  for (const { section, file } of dataFilesOf(study)) {
    const settings = valueAt(parseStudy(study), `${section}.import`) as ImportSettings | undefined
    try {
      files[section] = await read(file, settings)
    } catch (thrown) {
      // A file that cannot be read is the fault of the setting that names it.
      const error = explain(thrown)
      if (error instanceof InputError) refuse(`${section}.file`, error.message)
      throw error
    }
  }
  return files
}

export function tablesOf({ task, device }: StudyFiles): StudyData {
  return { task: task?.table, device: device?.table }
}

/** One checksum for all of a study's files, in the order task, device. */
export function checksumOf({ task, device }: StudyFiles): string | undefined {
  return [task, device].flatMap((file) => file?.sha256 ?? []).join(' ') || undefined
}
