import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { InputError } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import { loadReaderFor } from '../../core/data/on-demand'
import { withDoubt } from '../../core/data/table'
import { printable } from '../../core/data/wording'
import { presets } from '../../core/study/presets'
import type { StudyDraft } from '../../core/study/schema'
import { filesNamedBy, readSource } from '../data-source'
import { realPath } from '../disk'
import { readInput, sha256 } from '../files'
import { confine, isWithin } from '../project/confine'
import { type OutsideFile, readStudyFiles, type StudyFiles } from '../project/data-file'
import { hasChecksumButForLineEnds } from '../project/data-store'
import { isZipFile } from '../project/entries'
import { Project } from '../project/project'
import { RunFolder } from '../project/run-folder'
import { parseDraft, parseStudyFile } from '../project/study-file'
import { host } from './host'
import { withReadingBar } from './progress-bar'
import { withSetting } from './setting-flag'
import { warn, warnOfProject } from './tell'

export interface StudySource {
  draft: StudyDraft
  data: StudyFiles<OutsideFile>
  /** The files that were read. */
  files: string[]
  /** The real paths of the data files that a study file takes from outside its own folder. */
  outsideFiles: string[]
}

/** `path` may also be a folder or a pattern. With a `project`, their files must lie within that folder. */
export async function readDataFile(
  path: string,
  settings?: ImportSettings,
  takesAll?: boolean,
  project?: string,
): Promise<OutsideFile> {
  const { name, bytes, notes } = readSource(path, project)
  const { readTables } = await import('../../core/data/read')
  await loadReaderFor(bytes, name)
  const tables = withReadingBar(bytes, (onProgress) =>
    readTables(bytes, name, settings, takesAll, onProgress),
  )
  return { path, bytes, sha256: sha256(bytes), tables: tables.map((table) => notes.reduce(withDoubt, table)) }
}

/** For {@link readStudyFiles}, with the study of a project. */
export const readingWithin =
  ({ folder }: Project) =>
  (name: string, settings?: ImportSettings, takesAll?: boolean) =>
    readDataFile(confine(folder, name), settings, takesAll, folder)

/** Names the studies of a project that was given where a study is wanted. */
function refuseProject(source: string): never {
  const studies = Project.open(source, warnOfProject)
    .studies()
    .filter(({ isDeleted }) => !isDeleted)
  const choices = studies.map(
    ({ id, draft }) =>
      `\n  --study ${printable(id)}  ${printable(typeof draft.name === 'string' ? draft.name : '')}`,
  )
  throw new InputError(
    `${source} is a project, not a study. ${studies.length > 0 ? `Choose one of its studies:${choices.join('')}` : 'It has no studies yet.'}`,
  )
}

const STANDARD_INPUT = '-'

async function readStandardInput(): Promise<StudyDraft> {
  const bytes = await buffer(host.standardInput())
  if (bytes.length === 0)
    throw new InputError('Standard input is empty. Pipe a study into it, or name its file.')
  return parseDraft('Standard input', bytes)
}

interface FoundDraft {
  draft: StudyDraft
  /** The study's file, or "-". A preset has none. */
  file?: string
}

export async function findDraft(source: string): Promise<FoundDraft> {
  if (source === STANDARD_INPUT) return { draft: await readStandardInput(), file: source }
  // A project folder may well be named after the preset that it holds.
  if (existsSync(source) && !statSync(source).isDirectory()) {
    const draft = isZipFile(source) ? undefined : parseStudyFile(source, readInput(source))
    return draft && !('formatVersion' in draft) ? { draft, file: source } : refuseProject(source)
  }
  const preset = presets.find(({ id }) => id === source)
  if (preset) return { draft: preset.draft }
  if (Project.existsAt(source)) refuseProject(source)
  const ids = presets.map(({ id }) => id).join(', ')
  throw new InputError(
    `"${source}" is neither a study file nor a preset. Check the path, or choose from ${ids}.`,
  )
}

/** What to take from a project: one of its studies, or the settings of one of its runs. */
interface InProject {
  study?: string
  run?: string
}

function findInProject(project: Project, { study = '', run }: InProject): StudyDraft {
  if (run !== undefined) return RunFolder.open(project.folder, run).info.study
  const saved = project.study(study)
  if (saved.unfinishedDraft)
    warn(
      'unfinished-edits',
      'The study has later edits that are not yet allowed. Its last complete settings are used.',
    )
  return saved.draft
}

/** Other data would pass for a repeat of the run. */
function refuseChangedData(project: Project, runId: string, data: OutsideFile[]): void {
  const run = RunFolder.open(project.folder, runId)
  const checksums = run.dataSha256?.split(' ') ?? []
  for (const [f, { file }] of dataFilesOf(run.info.study).entries()) {
    const read = data.find(({ path }) => path === confine(project.folder, file))
    if (read && !hasChecksumButForLineEnds(Buffer.from(read.bytes), checksums[f]))
      throw new InputError(
        `${printable(file)} has changed since run ${runId}. Restore it to repeat that run.`,
      )
  }
}

function findOutside(folder: string, paths: string[]): string[] {
  const isOutside = (path: string) => !isWithin(realPath(folder), path)
  // A folder that lies outside is named once. One that lies inside may still hold links.
  const named = paths.flatMap((path) => (isOutside(realPath(path)) ? path : filesNamedBy(path)))
  return [...new Set(named.map(realPath))].filter(isOutside)
}

/** Data files are looked for from the study's folder. For a preset or standard input, that is the working folder. */
export async function withData({ draft, file }: FoundDraft): Promise<StudySource> {
  const folder = resolve(dirname(file ?? '.'))
  const data = await readStudyFiles(draft, (name, ...reading) =>
    readDataFile(resolve(folder, name), ...reading),
  )
  const paths = data.map(({ path }) => path)
  if (!file) return { draft, data, files: paths, outsideFiles: [] }
  return { draft, data, files: [file, ...paths], outsideFiles: findOutside(folder, paths) }
}

/** Reads a study file, standard input, a preset or a project's study, applies each `--set`, and reads the data files that the result names. */
export async function loadStudy(
  source: string,
  settings: string[],
  wanted: InProject = {},
): Promise<StudySource> {
  if ((wanted.study ?? wanted.run) !== undefined) {
    const project = Project.open(source, warnOfProject)
    const draft = settings.reduce(withSetting, findInProject(project, wanted))
    const data = await readStudyFiles(draft, readingWithin(project))
    if (wanted.run !== undefined) refuseChangedData(project, wanted.run, data)
    return { draft, data, files: data.map(({ path }) => path), outsideFiles: [] }
  }
  const { draft, file } = await findDraft(source)
  return withData({ draft: settings.reduce(withSetting, draft), file })
}

/** A study file may come from anyone, and a project is passed on with all that was copied into it. */
export function warnOfCopies(outsideFiles: string[]): void {
  for (const path of outsideFiles)
    warn(
      'outside-file',
      `${path} is outside the study file's folder, and is copied into the project. If it is private, do not pass on the project or its zip file.`,
    )
}
