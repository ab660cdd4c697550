import { valueAt, withValue } from '../base'
import { dataFilesOf } from '../data/file-settings'
import { fieldTitle, formSectionsOf } from './fields'
import { settingsOf, type Study, type StudyDraft } from './schema'

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b)

/** A study's settings as a user would write them, without what the defaults give anyway. */
export function draftOf(study: Study): StudyDraft {
  // With a data file, a setting that is left out may be fitted to it.
  if (dataFilesOf(study).length > 0) return settingsOf(study)
  return formSectionsOf(study)
    .flatMap(({ fields }) => fields)
    .filter(({ path, default: initial }) => isSame(valueAt(study, path), initial))
    .reduce<StudyDraft>((draft, { path }) => withValue(draft, path, undefined), settingsOf(study))
}

export interface SettingRow {
  path: string
  title: string
  /** One for each study. A swept setting has its axis, and one that the study lacks has nothing. */
  values: unknown[]
}

/** Every setting that any of the studies has. */
export function settingRows(studies: Study[]): SettingRow[] {
  const titles = new Map<string, string>()
  for (const study of studies)
    for (const { fields } of formSectionsOf(study))
      for (const field of fields) titles.set(field.path, fieldTitle(field))
  const paths = studies.flatMap((study) => [
    ...Object.entries(settingsOf(study)).flatMap(([key, value]) =>
      typeof value === 'object' && !Array.isArray(value)
        ? Object.keys(value).map((inner) => `${key}.${inner}`)
        : [key],
    ),
    ...study.sweep.map(({ parameter }) => parameter),
  ])
  const kinds: Record<string, string> = { 'task.kind': 'Task', 'device.kind': 'Device' }
  return [...new Set(paths)]
    .filter((path) => path !== 'sweep')
    .map((path) => ({
      path,
      title: titles.get(path) ?? kinds[path] ?? path,
      values: studies.map(
        (study) => study.sweep.find(({ parameter }) => parameter === path) ?? valueAt(study, path),
      ),
    }))
}

export function differingRows(studies: Study[]): SettingRow[] {
  return settingRows(studies).filter(({ values }) => !values.every((value) => isSame(value, values[0])))
}
