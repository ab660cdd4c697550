import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { InputError } from '../../core/input-error'
import { presets } from '../../core/presets'
import { withValue } from '../../core/study/paths'
import type { StudyDraft } from '../../core/study/schema'
import { readInput } from '../files'
import { filesOf, readDataFile, type StudyFiles } from '../project/data-file'
import { Project } from '../project/project'
import { parseStudyFile } from '../project/study-file'

export interface StudySource {
  draft: StudyDraft
  data: StudyFiles
  /** The files that were read. */
  files: string[]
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
export function loadStudy(source: string, settings: string[], studyId?: string): StudySource {
  if (studyId !== undefined) {
    const project = Project.open(source)
    const draft = settings.reduce(withSetting, project.study(studyId).draft)
    return { draft, data: project.data.of(draft), files: [] }
  }
  const found = findDraft(source)
  const draft = settings.reduce(withSetting, found.draft)
  const files = found.file ? [found.file] : []
  const data = filesOf(draft, (name, importing) =>
    readDataFile(resolve(dirname(found.file ?? '.'), name), importing),
  )
  return { draft, data, files: [...files, ...Object.values(data).map(({ path }) => path)] }
}
