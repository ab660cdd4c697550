// How a study from outside joins a project.
import { isDeepStrictEqual } from 'node:util'
import type { ProjectStudy } from '../../core/api'
import { withValue } from '../../core/base'
import { dataFilesOf, dataSections } from '../../core/data/file-settings'
import type { Study, StudyDraft } from '../../core/study/schema'
import type { OutsideFile, StudyFiles } from './data-file'
import { addDataFile } from './data-store'
import type { Project } from './project'

export function withCopiedFiles(
  { folder }: Project,
  draft: StudyDraft,
  files: StudyFiles<OutsideFile>,
): StudyDraft {
  return dataSections.reduce((at, section) => {
    const file = files[section]
    return file
      ? withValue(at, `${section}.file`, addDataFile(folder, file.table.fileName, file.bytes).name)
      : at
  }, draft)
}

/** The project's study that is just like this one, added if there is none. */
export function adopt(project: Project, draft: StudyDraft): ProjectStudy {
  const saved = project.studies().find((other) => !other.isDeleted && isDeepStrictEqual(other.draft, draft))
  return saved ?? project.saveStudy(draft)
}

/** A study that was resolved from outside, reading the copies that `copy` names. */
export function withFilesOf(study: Study, copy: StudyDraft): Study {
  return dataFilesOf(copy).reduce((at, { section, file }) => withValue(at, `${section}.file`, file), study)
}
