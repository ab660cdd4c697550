import { existsSync, readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { dataFilesOf } from '../../core/data/file-settings'
import { remove } from '../disk'
import { ancestorsOf } from './confine'
import { filesReadBy } from './destination'
import { MANIFEST, MANIFEST_BACKUP } from './entries'
import { Project } from './project'
import { RunFolder } from './run-folder'

/**
 * Notes what a project holds, if there is one. Gives a function that takes away a run which was added since and never
 * began, with the study, the data and the project itself where they were added for it.
 */
export function prepareUndo(name: string): (runId: string) => void {
  const folder = resolve(name)
  const before = Project.existsAt(folder) ? Project.open(folder) : undefined
  const studyIds = before?.studies().map(({ id }) => id) ?? []
  const entriesOf = (path: string) =>
    existsSync(path) ? readdirSync(path).map((entry) => join(path, entry)) : []
  const [data, runs] = [join(folder, 'data'), join(folder, 'runs')]
  const places = [folder, ...ancestorsOf(folder)]
  const existed = new Set([
    ...[folder, data, runs].flatMap(entriesOf),
    ...places.filter((path) => existsSync(path)),
  ])
  const removeIfNew = (path: string) => existed.has(path) || remove(path)

  return (runId) => {
    const project = Project.open(folder)
    const { studyId, study } = RunFolder.open(project.folder, runId).info
    if (existed.has(join(runs, runId))) return
    removeIfNew(join(runs, runId))
    // Another process may have joined in meanwhile.
    const others = project.runs(() => {})
    if (!studyIds.includes(studyId) && others.every(({ info }) => info.studyId !== studyId))
      project.removeStudy(studyId)
    const used = filesReadBy(project).map(dirname)
    for (const { file } of dataFilesOf(study))
      if (!used.includes(dirname(file))) removeIfNew(join(folder, dirname(file)))
    if (!before && others.length === 0 && project.studies().length === 0)
      for (const entry of [MANIFEST, MANIFEST_BACKUP, '.gitattributes']) removeIfNew(join(folder, entry))
    for (const path of [data, runs, ...places]) if (entriesOf(path).length === 0) removeIfNew(path)
  }
}
