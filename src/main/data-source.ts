// What a user names as data: a file, a folder, or a pattern such as "run/scan_*.txt".
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { InputError, unlessRefused } from '../core/base'
import { checkFolderSize, type NamedBytes, packFiles } from '../core/data/folders/archive'
import { chooseFamily, namesMatching } from '../core/data/folders/names'
import { readInput } from './files'
import { confine } from './project/confine'

const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory()

/** A broken link counts, so that it is reported and not passed over. */
function filesIn(folder: string): string[] {
  const isFile = (name: string) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() ?? true
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => (entry.isSymbolicLink() ? isFile(entry.name) : entry.isFile()))
    .map(({ name }) => name)
}

/** Nothing for the name of one file. */
function findFiles(path: string): { folder: string; names: string[]; notes: string[] } | undefined {
  if (isFolder(path)) return { folder: path, ...chooseFamily(path, filesIn(path)) }
  if (existsSync(path) || !path.includes('*')) return undefined
  const [folder, pattern] = [dirname(path), basename(path)]
  if (!isFolder(folder))
    throw new InputError(`${folder} is not a folder. Check the path. Only its last part may hold a *.`)
  const names = namesMatching(pattern, filesIn(folder))
  if (names.length === 0)
    throw new InputError(`No file matches ${path}. Check the pattern, and its capitals.`)
  return { folder, names, notes: [] }
}

/** The files that reading `path` would open. */
export function filesNamedBy(path: string): string[] {
  const found = unlessRefused(() => findFiles(path))
  return found ? found.names.map((name) => join(found.folder, name)) : [path]
}

/** Several files as one archive, which is named after their `folder`. */
export function packPaths(source: string, paths: string[], folder?: string): NamedBytes {
  const files = paths.map((path) => ({ path, name: basename(path), size: statSync(path).size }))
  checkFolderSize(source, files)
  return packFiles(
    files.map(({ path, name }) => ({ name, bytes: readFileSync(path) })),
    folder,
  )
}

/** The notes say which files were left out. With a `project`, no file may be a link out of that folder. */
export function readSource(path: string, project?: string): NamedBytes & { notes: string[] } {
  const found = findFiles(path)
  if (!found) return { name: basename(path), bytes: readInput(path), notes: [] }
  const paths = found.names
    .map((name) => join(found.folder, name))
    .map((file) => (project ? confine(project, relative(project, file)) : file))
  return { ...packPaths(path, paths, basename(resolve(found.folder))), notes: found.notes }
}
