// How a study from outside joins a project.
import { isDeepStrictEqual } from 'node:util'
import type { ProjectStudy } from '../../core/api'
import { dataSections } from '../../core/data/file-settings'
import { withValue } from '../../core/study/paths'
import type { StudyDraft } from '../../core/study/schema'
import type { StudyFiles } from './data-file'
import type { Project } from './project'

export function withCopiedFiles({ data }: Project, draft: StudyDraft, files: StudyFiles): StudyDraft {
  return dataSections.reduce((at, section) => {
    const file = files[section]
    return file ? withValue(at, `${section}.file`, data.add(file.table.fileName, file.bytes)) : at
  }, draft)
}

/** The project's study that is just like this one, added if there is none. */
export function adopt(project: Project, draft: StudyDraft): ProjectStudy {
  const saved = project.studies().find((other) => !other.isDeleted && isDeepStrictEqual(other.draft, draft))
  return saved ?? project.saveStudy(draft)
}
