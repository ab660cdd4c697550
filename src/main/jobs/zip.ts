import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate'
import { InputError, limits, sum } from '../../core/base'
import { findAltered } from '../../core/data/binary/zip'
import { portableName } from '../files'
import { confine } from '../project/confine'
import { filesUnder, MANIFEST, projectEntries } from '../project/entries'
import { readZipDirectory } from './zip-directory'

/** Empty files weigh nothing, but each takes time and a place on the disk. */
const MOST_ENTRIES = 60_000
const LIMIT = `${limits.zipBytes / 2 ** 20} MB or ${MOST_ENTRIES.toLocaleString('en')} files`

/** `dataFiles` are those that studies name, which may lie anywhere in the project. */
export function zipProject(folder: string, dataFiles: string[]): Uint8Array {
  const own = projectEntries(folder).flatMap((name) =>
    name === MANIFEST ? [name] : filesUnder(folder, name),
  )
  const names = new Set([...own, ...dataFiles.filter((name) => existsSync(confine(folder, name)))])
  const root = portableName(basename(folder))
  const size = sum([...names].map((name) => statSync(confine(folder, name)).size))
  if (size > limits.zipBytes || names.size > MOST_ENTRIES)
    throw new InputError(`The project is over the limit of ${LIMIT} for a zip file. Copy its folder instead.`)
  const entries = [...names].map((name) => [`${root}/${name}`, readFileSync(confine(folder, name))] as const)
  return zipSync(Object.fromEntries(entries), { level: 3 })
}

function unzip(file: string, bytes: Uint8Array, filter: (entry: UnzipFileInfo) => boolean) {
  try {
    return unzipSync(bytes, { filter })
  } catch (cause) {
    if (cause instanceof InputError) throw cause
    throw new InputError(
      `${file} is not a whole zip file (${(cause as Error).message}). Copy or export it again.`,
    )
  }
}

/** The names in a zip file, which is refused before anything is unpacked if it is too large. */
function listing(file: string, bytes: Uint8Array): string[] {
  const names: string[] = []
  let expanded = 0
  unzip(file, bytes, ({ name, size, originalSize }) => {
    expanded += Math.max(size, originalSize)
    if (names.push(name) <= MOST_ENTRIES && expanded <= limits.zipBytes) return false
    throw new InputError(
      `${file} expands to over ${LIMIT}. If you trust it, unpack it yourself and open the folder.`,
    )
  })
  return names
}

/** Unpacks the project in a zip file into a new folder. */
export function unzipProject(file: string, bytes: Uint8Array, folder: string): void {
  const listed = listing(file, bytes)
  const { pathOf } = readZipDirectory(bytes)
  const [manifest] = listed
    .map(pathOf)
    .filter((name) => name.split('/').at(-1) === MANIFEST)
    .sort((a, b) => a.length - b.length)
  if (!manifest) throw new InputError(`${file} holds no ${MANIFEST}. Choose a zip file of a project.`)
  const root = manifest.slice(0, -MANIFEST.length)
  const isWanted = ({ name }: UnzipFileInfo) => pathOf(name).startsWith(root) && !pathOf(name).endsWith('/')
  const unpacked = unzip(file, bytes, isWanted)
  const files = Object.entries(unpacked).map(([name, contents]) => ({
    path: confine(folder, pathOf(name).slice(root.length)),
    contents,
  }))
  if (findAltered(bytes, unpacked) !== undefined)
    throw new InputError(`${file} is damaged: an entry fails its checksum. Copy or export it again.`)
  for (const { path, contents } of files) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, contents)
  }
}
