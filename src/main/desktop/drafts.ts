// A draft is an ordinary project in the app's own folder, so it survives a crash like any other.
import { existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { app } from 'electron'
import { InputError } from '../../core/base'
import { copyFolder, realPath, remove } from '../disk'
import { portableName, readInput, writeWhole } from '../files'
import { isWithin } from '../project/confine'
import { MANIFEST, MANIFEST_BACKUP } from '../project/entries'
import { Project } from '../project/project'

function draftsFolder(): string {
  const folder = join(app.getPath('userData'), 'drafts')
  mkdirSync(folder, { recursive: true })
  return realPath(folder)
}

export function isDraft(folder: string): boolean {
  return dirname(dirname(folder)) === draftsFolder()
}

export function newDraftFolder(name: string): string {
  const folder = join(mkdtempSync(join(draftsFolder(), 'draft-')), portableName(name))
  mkdirSync(folder)
  return folder
}

/** Found on disk, so that no lost list can hide one. */
export function allDrafts(): string[] {
  const inner = (folder: string) =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(folder, name))
  return inner(draftsFolder()).flatMap(inner).filter(Project.existsAt)
}

export function removeDraft(folder: string): void {
  if (isDraft(folder)) remove(dirname(folder))
}

export function requireFreePlace(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length > 0)
    throw new InputError(`${folder} is not empty. Choose a new name for the project.`)
  if (isWithin(draftsFolder(), realPath(folder)))
    throw new InputError(`${folder} is among the app's drafts. Choose another place.`)
}

/** The manifest and its backup go last, so that a copy that fails halfway is never taken for a project. */
export function copyDraft(draft: string, folder: string): void {
  const last = [MANIFEST_BACKUP, MANIFEST]
  copyFolder(draft, folder, last)
  for (const name of last) writeWhole(join(folder, name), readInput(join(draft, MANIFEST)))
}
