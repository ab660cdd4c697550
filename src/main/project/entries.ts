import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../core/base'
import { commandAdvice } from '../command-advice'
import { isPartialFile } from '../files'
import { isLockFile } from './lock'

export const MANIFEST = 'project.json'
export const MANIFEST_BACKUP = 'project.backup.json'

/** What in a folder belongs to the project. The user may keep other things beside it. */
export function projectEntries(folder: string): string[] {
  const isFolder = (name: string) => lstatSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()
  return [MANIFEST, ...['data', 'runs'].filter(isFolder)]
}

/** Links are left out, since they could lead anywhere. */
export function filesUnder(project: string, name: string): string[] {
  return readdirSync(join(project, name), { withFileTypes: true }).flatMap((entry) => {
    const inner = name ? `${name}/${entry.name}` : entry.name
    if (entry.isDirectory()) return filesUnder(project, inner)
    return entry.isFile() && !isPartialFile(entry.name) && !isLockFile(entry.name) ? [inner] : []
  })
}

export function isZipFile(path: string): boolean {
  return /\.zip$/i.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory()
}

/** The folder that a user means by a project's name, which may be that of its project.json. */
export function projectFolderOf(name: string): string {
  if (isZipFile(name) && existsSync(name))
    throw new InputError(
      `${name} is a zip file. Unpack it and name its folder, or open it in the app: ${commandAdvice(name)}`,
    )
  const isFolder = existsSync(name) && statSync(name).isDirectory()
  return !isFolder && [MANIFEST, MANIFEST_BACKUP].includes(basename(name)) ? dirname(name) : name
}
