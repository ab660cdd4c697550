import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate'
import { InputError } from '../../core/input-error'
import { limits } from '../../core/study/limits'
import { portableName } from '../files'
import { confine } from '../project/confine'
import { MANIFEST, projectEntries } from '../project/entries'

const megabytes = (bytes: number) => `${bytes / 2 ** 20} MB`

/** Links are left out, since they could lead anywhere. */
function filesUnder(project: string, name: string): string[] {
  return readdirSync(join(project, name), { withFileTypes: true }).flatMap((entry) => {
    const inner = name ? `${name}/${entry.name}` : entry.name
    if (entry.isDirectory()) return filesUnder(project, inner)
    return entry.isFile() ? [inner] : []
  })
}

/** `dataFiles` are those that studies name, which may lie anywhere in the project. */
export function zipProject(folder: string, dataFiles: string[]): Uint8Array {
  const own = projectEntries(folder).flatMap((name) =>
    name === MANIFEST ? [name] : filesUnder(folder, name),
  )
  const names = new Set([...own, ...dataFiles.filter((name) => existsSync(confine(folder, name)))])
  const root = portableName(basename(folder))
  let size = 0
  const entries = [...names].map((name) => {
    const bytes = readFileSync(confine(folder, name))
    if ((size += bytes.length) > limits.zipBytes)
      throw new InputError(
        `The project is over the limit of ${megabytes(limits.zipBytes)} for a zip file. Copy its folder instead.`,
      )
    return [`${root}/${name}`, bytes] as const
  })
  return zipSync(Object.fromEntries(entries), { level: 3 })
}

function unzip(file: string, bytes: Uint8Array, filter: (entry: UnzipFileInfo) => boolean) {
  try {
    return unzipSync(bytes, { filter })
  } catch (cause) {
    throw new InputError(
      `${file} is not a whole zip file (${(cause as Error).message}). Copy or export it again.`,
    )
  }
}

/** Unpacks the project in a zip file into a new folder. */
export function unzipProject(file: string, bytes: Uint8Array, folder: string): void {
  const listed: UnzipFileInfo[] = []
  unzip(file, bytes, (entry) => !listed.push(entry))
  const pathOf = (name: string) => name.replaceAll('\\', '/')
  const [manifest] = listed
    .map(({ name }) => pathOf(name))
    .filter((name) => name.split('/').at(-1) === MANIFEST)
    .sort((a, b) => a.length - b.length)
  if (!manifest) throw new InputError(`${file} holds no ${MANIFEST}. Choose a zip file of a project.`)
  if (listed.reduce((sum, { size, originalSize }) => sum + Math.max(size, originalSize), 0) > limits.zipBytes)
    throw new InputError(
      `${file} expands to over ${megabytes(limits.zipBytes)}. If you trust it, unpack it yourself and open the folder.`,
    )
  const root = manifest.slice(0, -MANIFEST.length)
  const isWanted = ({ name }: UnzipFileInfo) => pathOf(name).startsWith(root) && !pathOf(name).endsWith('/')
  const files = Object.entries(unzip(file, bytes, isWanted)).map(([name, contents]) => ({
    path: confine(folder, pathOf(name).slice(root.length)),
    contents,
  }))
  for (const { path, contents } of files) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, contents)
  }
}
