import { lstatSync, statSync } from 'node:fs'
import { join } from 'node:path'

export const MANIFEST = 'project.json'
export const MANIFEST_BACKUP = 'project.backup.json'

/** What in a folder belongs to the project. The user may keep other things beside it. */
export function projectEntries(folder: string): string[] {
  const isFolder = (name: string) => lstatSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()
  return [MANIFEST, ...['data', 'runs'].filter(isFolder)]
}

export function isZipFile(path: string): boolean {
  return /\.zip$/i.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory()
}
