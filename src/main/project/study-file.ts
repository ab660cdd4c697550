import { parse } from 'node:path'
import { InputError, isRecord } from '../../core/base'
import type { StudyDraft } from '../../core/study/schema'
import { parseJson } from '../files'

/** A study with no name takes its file's. */
export function parseStudyFile(file: string, bytes: Uint8Array): StudyDraft {
  const draft = parseJson(file, bytes)
  if (!isRecord(draft))
    throw new InputError(`${file} must hold a JSON object, such as {"task": {"kind": "capacity"}}.`)
  return { name: parse(file).name.slice(0, 200), ...draft }
}
