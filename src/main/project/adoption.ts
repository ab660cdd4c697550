// How a study from outside joins a project.
import { isDeepStrictEqual } from 'node:util'
import type { ProjectStudy } from '../../core/api'
import { withValue } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import type { StudyTies } from '../../core/laboratory/records'
import type { Study, StudyDraft } from '../../core/study/schema'
import type { OutsideFile, StudyFiles } from './data-file'
import { addDataFile } from './data-store'
import type { Project } from './project'

export function withCopiedFiles(
  { folder }: Project,
  draft: StudyDraft,
  files: StudyFiles<OutsideFile>,
): StudyDraft {
  return files.reduce(
    (at, { setting, tables, bytes }) =>
      withValue(at, setting, addDataFile(folder, tables[0].fileName, bytes).name),
    draft,
  )
}

/** The project's study that is just like this one, added if there is none. */
export function adopt(project: Project, draft: StudyDraft, ties: StudyTies = {}): ProjectStudy {
  // As the project's file would hold it.
  const wanted: unknown = JSON.parse(JSON.stringify(draft))
  const saved = project
    .studies()
    .find(
      (other) => !other.isDeleted && other.driveId === ties.driveId && isDeepStrictEqual(other.draft, wanted),
    )
  return saved ?? project.saveStudy(draft, undefined, ties)
}

/** A study that was resolved from outside, reading the copies that `copy` names. */
export function withFilesOf(study: Study, copy: StudyDraft): Study {
  return dataFilesOf(copy).reduce((at, { path, file }) => withValue(at, path, file), study)
}
