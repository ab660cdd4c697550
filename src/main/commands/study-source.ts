import { existsSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { InputError, withValue } from '../../core/base'
import type { ImportSettings } from '../../core/data/import-settings'
import { readTable } from '../../core/data/read'
import { presets } from '../../core/study/presets'
import type { StudyDraft } from '../../core/study/schema'
import { readInput, sha256 } from '../files'
import { confine } from '../project/confine'
import { readStudyFiles, type OutsideFile, type StudyFiles } from '../project/data-file'
import { Project } from '../project/project'
import { parseStudyFile } from '../project/study-file'

interface StudySource {
  draft: StudyDraft
  data: StudyFiles<OutsideFile>
  /** The files that were read. */
  files: string[]
}

export function readDataFile(path: string, settings?: ImportSettings): OutsideFile {
  const bytes = readInput(path)
  return { path, bytes, sha256: sha256(bytes), table: readTable(bytes, basename(path), settings) }
}

export function withSetting(draft: StudyDraft, setting: string): StudyDraft {
  const [, path, text] = /^([\w.]+)=(.+)$/s.exec(setting) ?? []
  if (!path) throw new InputError(`--set ${setting}: Write PATH=JSON, such as --set input.gain=3.`)
  try {
    return withValue(draft, path, JSON.parse(text))
  } catch {
    // Shells strip quotes, so a bare word is taken as text.
    if (!/^\s*[[{"]/.test(text)) return withValue(draft, path, text)
    throw new InputError([
      { path, message: `${text} is not valid JSON. Put the whole setting in single quotes.` },
    ])
  }
}

function findDraft(source: string): { draft: StudyDraft; file?: string } {
  // A project folder may well be named after the preset that it holds.
  if (existsSync(source) && !statSync(source).isDirectory())
    return { draft: parseStudyFile(source, readInput(source)), file: source }
  const preset = presets.find(({ id }) => id === source)
  if (preset) return { draft: preset.draft }
  const ids = presets.map(({ id }) => id).join(', ')
  throw new InputError(
    `"${source}" is neither a study file nor a preset. Check the path, or choose from ${ids}.`,
  )
}

/** Reads a study file, a preset or a project's study, applies each `--set`, and reads the data files that the result names. */
export async function loadStudy(source: string, settings: string[], studyId?: string): Promise<StudySource> {
  if (studyId !== undefined) {
    const project = Project.open(source)
    const draft = settings.reduce(withSetting, project.study(studyId).draft)
    const data = await readStudyFiles(draft, (name, importing) =>
      readDataFile(confine(project.folder, name), importing),
    )
    return { draft, data, files: [] }
  }
  const found = findDraft(source)
  const draft = settings.reduce(withSetting, found.draft)
  const files = found.file ? [found.file] : []
  const data = await readStudyFiles(draft, (name, importing) =>
    readDataFile(resolve(dirname(found.file ?? '.'), name), importing),
  )
  return { draft, data, files: [...files, ...Object.values(data).map(({ path }) => path)] }
}
