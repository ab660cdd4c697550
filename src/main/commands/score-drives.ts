// The drives among which `hyslab score` looks for the one that was played.
import { InputError, unlessRefused, withValue } from '../../core/base'
import { dataFilesOf, tablesOf } from '../../core/data/file-settings'
import { driveStudyOf } from '../../core/laboratory/drive-study'
import { parsePlayback } from '../../core/laboratory/playback'
import type { ProjectDrive } from '../../core/laboratory/records'
import { resolveStudy } from '../../core/study/resolve'
import type { Study, StudyDraft } from '../../core/study/schema'
import { readDriveStudies } from '../laboratory/drives'
import { type OutsideFile, readStudyFiles, type StudyFiles } from '../project/data-file'
import type { Project } from '../project/project'
import { findDraft, readingWithin, withData } from './study-source'

export interface DriveSource {
  name: string
  study: Study
  /** Those of its task, and those of its measurements if they are at hand. */
  files: StudyFiles<OutsideFile>
  /** The project's entry for it. */
  drive?: ProjectDrive
}

const withoutDeviceFiles = (study: StudyDraft) =>
  dataFilesOf(study).reduceRight(
    (at, { section, path }) => (section === 'device' ? withValue(at, path, undefined) : at),
    study,
  )

/** The study that was written beside a drive holds its fit, and so may have been copied without its measurements. */
async function loadEvenIfMoved(file: string): Promise<{ draft: StudyDraft; data: StudyFiles<OutsideFile> }> {
  const found = await findDraft(file)
  try {
    return await withData(found)
  } catch (error) {
    if (!(error instanceof InputError) || !/^device\.\w*[fF]ile/.test(error.problems[0].path)) throw error
    const draft = withoutDeviceFiles(found.draft)
    const { data } = await withData({ ...found, draft })
    if (!unlessRefused(() => resolveStudy(draft, tablesOf(data)))) throw error
    return { draft, data }
  }
}

export async function readDriveFile(file: string): Promise<DriveSource> {
  const { draft, data } = await loadEvenIfMoved(file)
  const tables = tablesOf(data)
  return {
    name: file,
    files: data,
    study: driveStudyOf(resolveStudy(draft, tables), 0, parsePlayback({}), tables),
  }
}

export async function readProjectDrives(project: Project): Promise<DriveSource[]> {
  const sources = await readDriveStudies(project, (study) => readStudyFiles(study, readingWithin(project)))
  if (sources.length === 0)
    throw new InputError(
      `${project.folder} has no drives. Export one from it, or give the drive's study with --study.`,
    )
  return sources.map((source) => ({ ...source, name: `"${source.drive.name}"` }))
}
