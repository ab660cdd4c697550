import { dirname, parse } from 'node:path'
import { type BrowserWindow, shell } from 'electron'
import { InputError } from '../../core/base'
import type { ProjectActions } from '../api-handler'
import { restoreDataNames } from '../project/data-names'
import { isZipFile } from '../project/entries'
import { Project } from '../project/project'
import type { AppService } from '../service'
import { chooseProject, chooseProjectPlace, chooseZip, confirm } from './dialogs'
import { copyDraft, newDraftFolder, removeDraft, requireFreePlace } from './drafts'
import { dropRecent, recentProjects } from './recent'

interface ProjectOwner {
  window: BrowserWindow
  service: AppService
  windowOf(folder: string): unknown
  tellOfRecovery(message: string): void
  show(project: Project): Promise<void>
  switchTo(project?: Project): Promise<void>
  mayStop(verb: string): Promise<boolean>
}

/** A zip file opens as a draft, and stays as it is. */
async function unpack({ service }: ProjectOwner, file: string): Promise<Project> {
  const folder = newDraftFolder(parse(file).name)
  try {
    await service.jobs.run('unzipProject', { file, folder })
    const project = Project.open(folder)
    restoreDataNames(project)
    return project
  } catch (error) {
    removeDraft(folder)
    throw error
  }
}

/** Opens a project's folder, its manifest or its zip file. */
export async function openPath(owner: ProjectOwner, path: string): Promise<void> {
  if (isZipFile(path)) await owner.show(await unpack(owner, path))
  else await owner.show(Project.open(path, owner.tellOfRecovery))
}

function recentById(id: string) {
  const found = recentProjects().find((entry) => entry.id === id)
  if (!found) throw new InputError('That project has been moved or deleted. Find it with Open project.')
  return found
}

export function projectActions(owner: ProjectOwner): ProjectActions {
  const { window, service } = owner
  const openChosen = async (path?: string) => void (path && (await openPath(owner, path)))
  return {
    async newProject() {
      const folder = await chooseProjectPlace(window, 'New project')
      if (!folder) return
      if (Project.existsAt(folder))
        throw new InputError(`${folder} already holds a project. Open it, or choose another name.`)
      await owner.show(Project.openOrCreate(folder, owner.tellOfRecovery))
    },
    openProject: async () => openChosen(await chooseProject(window)),
    openZip: async () => openChosen(await chooseZip(window)),
    openRecent: async ({ id }) => openChosen(recentById(id).folder),

    async forgetRecent({ id }) {
      const { folder, isDraft, name } = recentById(id)
      if (!isDraft) return dropRecent(folder)
      if (owner.windowOf(folder))
        throw new InputError('That draft is open in another window. Close it first.')
      const detail = 'It was never saved. Its studies and results go to the trash.'
      if (await confirm(window, `Discard the draft "${name}"?`, detail, 'Discard', 'Keep'))
        await shell.trashItem(dirname(folder))
    },

    async startDraft() {
      if (!service.hasProject) await owner.switchTo(Project.openOrCreate(newDraftFolder('Untitled')))
    },

    async saveProject() {
      const draft = service.project
      const folder = draft.isDraft && (await chooseProjectPlace(window, 'Save project'))
      if (!folder) return
      requireFreePlace(folder)
      await service.finishSaves()
      await service.queue.interruptAll()
      try {
        copyDraft(draft.folder, folder)
      } catch (error) {
        await owner.switchTo(draft)
        throw error
      }
      await owner.switchTo(Project.open(folder, owner.tellOfRecovery))
      removeDraft(draft.folder)
    },

    async closeProject() {
      if (await owner.mayStop('Close')) await owner.switchTo(undefined)
    },
  }
}
