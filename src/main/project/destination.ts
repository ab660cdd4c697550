import { accessSync, constants, existsSync, statSync } from 'node:fs'
import { basename, join, relative, resolve, sep } from 'node:path'
import { InputError, valueAt } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import { MergeConflict } from '../../core/data/json'
import { pageSchema } from '../../core/figures/document'
import { filesNamedBy } from '../data-source'
import { realPath } from '../disk'
import { ancestorsOf, isWithin } from './confine'
import { MANIFEST_BACKUP, projectFolderOf } from './entries'
import { Project } from './project'
// Where an output may go.

/** A project's own files, from its folder. Other files may lie beside them, in a run's folder too. */
const MANAGED =
  /^(project(\.backup|\.damaged-\w+)?\.json|\.gitattributes|\.lock-.*|(data|runs)|data\/[0-9a-f]{16}(\/.*)?|runs\/[^/]+\/(run\.json|scores[^/]*\.npy|chunks[^/]*(\/.*)?|slurm-[^/]*\.log|\.lock-.*))$/i

/** By the file system's own identity, which sees through links and through the case of letters. */
function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }))
  if (!first || !second) return false
  return first.ino === 0n ? realPath(a) === realPath(b) : first.dev === second.dev && first.ino === second.ino
}

/** Every data file that a study, a device, a drive, a figure or a run of the project names. */
export function filesReadBy(project: Project): string[] {
  const drafts = project.studies().flatMap(({ draft, unfinishedDraft }) => [draft, unfinishedDraft])
  const drawn = project.figures().flatMap((figure) => pageSchema.safeParse(figure).data?.panels ?? [])
  const studies = [
    ...drafts,
    ...project.devices().map(({ measurements }) => ({ device: measurements })),
    ...drawn.map(({ source }) => valueAt(source, 'draft')),
    ...project.runs(() => {}).map(({ info }) => info.study),
  ]
  const ofDrives = project.drives().flatMap(({ studyFile, dataFiles }) => [studyFile, ...dataFiles])
  return [...new Set([...studies.flatMap(dataFilesOf).map(({ file }) => file), ...ofDrives])]
}

function belongsTo(folder: string, path: string): boolean {
  if (MANAGED.test(relative(folder, path).split(sep).join('/'))) return true
  if (!existsSync(path) || !Project.existsAt(folder)) return false
  return filesReadBy(Project.open(folder)).some(
    (name) => !name.includes('\0') && isSameFile(resolve(folder, name), path),
  )
}

/** Another program's project.json does not make its folder one of our projects. */
function holdsProject(folder: string): boolean {
  try {
    if (existsSync(join(folder, MANIFEST_BACKUP))) return true
    return Project.existsAt(folder) && Project.open(folder) !== undefined
  } catch (error) {
    return error instanceof MergeConflict
  }
}

/** Refuses a place whose nearest existing folder is a file, or cannot be written to. */
function requireWritable(name: string, folders: string[]): void {
  const nearest = folders.find((folder) => existsSync(folder))
  if (!nearest)
    throw new InputError(`${name} is on a drive that is not there. Connect it, or choose another place.`)
  if (!statSync(nearest).isDirectory())
    throw new InputError(`${name} cannot be written, since ${nearest} is a file. Choose another place.`)
  accessSync(nearest, constants.W_OK)
}

const LONGEST_NAME_BYTES = 230

export interface Protected {
  /** The files, folders and patterns that the command reads. */
  inputs?: string[]
  /** A project that it may be about to create. Those that exist are found by themselves. */
  project?: string
}

/** Refuses a bad place for an output now, rather than after hours of computing, or at the cost of a file. */
export function checkDestination(file: string, { inputs = [], project }: Protected = {}): void {
  const refuseFile = (cause: string) => {
    throw new InputError(`${file} ${cause}`)
  }
  if (file === '') throw new InputError('The name of the output is empty. Name a file.')
  const stats = existsSync(file) ? statSync(file) : undefined
  if (stats?.isDirectory() || file.endsWith('/') || file.endsWith(sep) || /^\.\.?$/.test(basename(file)))
    refuseFile('is a folder. Name a file for the output.')
  if (file.split(/[\\/]/).some((name) => Buffer.byteLength(name) > LONGEST_NAME_BYTES))
    refuseFile('is too long a name. Choose a shorter one.')
  if (stats) accessSync(file, constants.W_OK)
  if (stats && !stats.isFile()) return
  requireWritable(file, ancestorsOf(resolve(file)))
  if (stats && inputs.flatMap(filesNamedBy).some((input) => isSameFile(input, file)))
    refuseFile('is an input of this study. Choose another name for the output.')

  const path = realPath(resolve(file))
  const coming = project === undefined ? [] : [realPath(resolve(projectFolderOf(project)))]
  if (coming.some((folder) => isWithin(path, folder)))
    refuseFile("is where the project's folder goes. Choose another name for the output.")
  const owner = [...coming, ...ancestorsOf(path).filter(holdsProject)].find((folder) =>
    belongsTo(folder, path),
  )
  if (owner)
    refuseFile(
      `belongs to the project ${owner}, which needs it as it is. Choose another place for the output.`,
    )
}
