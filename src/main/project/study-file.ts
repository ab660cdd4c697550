import { basename, parse } from 'node:path'
import { InputError, isRecord, withValue } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import type { StudyDraft } from '../../core/study/schema'
import { parseJson } from '../files'

/** `source` is what a message calls the bytes. */
export function parseDraft(source: string, bytes: Uint8Array): StudyDraft {
  const draft = parseJson(source, bytes)
  if (isRecord(draft)) return draft
  throw new InputError(`${source} must hold a JSON object, such as {"task": {"kind": "capacity"}}.`)
}

/** A study with no name takes its file's. */
export function parseStudyFile(file: string, bytes: Uint8Array): StudyDraft {
  return { name: parse(file).name.slice(0, 200), ...parseDraft(file, bytes) }
}

/** The study as one that looks for its data files beside itself. */
export function portableDraft(draft: StudyDraft): StudyDraft {
  return dataFilesOf(draft).reduce((at, { path, file }) => withValue(at, path, basename(file)), draft)
}

/** The text of that study's file, and the names of its data files. */
export function portableStudy(draft: StudyDraft): { text: string; dataFiles: string[] } {
  const portable = portableDraft(draft)
  return {
    text: `${JSON.stringify(portable, null, 2)}\n`,
    dataFiles: [...new Set(dataFilesOf(portable).map(({ file }) => file))],
  }
}
