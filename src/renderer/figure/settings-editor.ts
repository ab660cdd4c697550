import { shallowReactive } from 'vue'
import { isRecord } from '../../core/base'
import { type FigureSettings, figureSettingsSchema } from '../../core/study/figure-settings'
import { capitalised } from '../form/number-text'

/** A copy with one value replaced, and without the objects that this leaves empty. */
function edited(parent: unknown, [key, ...rest]: string[], value: unknown): object | undefined {
  const record = isRecord(parent) ? parent : {}
  const next =
    rest.length > 0 ? edited(Object.hasOwn(record, key) ? record[key] : undefined, rest, value) : value
  const entries = Object.entries({ ...record, [key]: next }).filter(([, item]) => item !== undefined)
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/**
 * Edits figure settings, by lists of keys, since a quantity's name has dots in it. A value that is not allowed stays in
 * its field with the reason, and is tried again with each later edit. So what is written is always valid.
 */
export function createSettingsEditor(
  read: () => FigureSettings,
  write: (settings: FigureSettings, field: string) => void,
) {
  const refused = shallowReactive(new Map<string, { keys: string[]; value: unknown; message?: string }>())
  const idOf = (keys: string[]) => JSON.stringify(keys)

  function set(keys: string[], value: unknown): void {
    refused.delete(idOf(keys))
    const before = read()
    let settings = before
    for (const edit of [{ keys, value }, ...refused.values()]) {
      const { data, error } = figureSettingsSchema.safeParse(edited(settings, edit.keys, edit.value) ?? {})
      if (data) refused.delete(idOf(edit.keys))
      else refused.set(idOf(edit.keys), { ...edit, message: error.issues[0].message })
      settings = data ?? settings
    }
    if (settings !== before) write(settings, keys.join('.'))
  }

  function valueAt(keys: string[]): unknown {
    const typed = refused.get(idOf(keys))
    return typed
      ? typed.value
      : keys.reduce<unknown>(
          (at, key) => (isRecord(at) && Object.hasOwn(at, key) ? at[key] : undefined),
          read(),
        )
  }

  /** Of this setting, or of any within it. */
  const problemAt = (keys: string[]) =>
    [...refused.values()].find((edit) => keys.every((key, i) => edit.keys[i] === key))?.message

  return { read, set, valueAt, problemAt }
}

export type SettingsEditor = ReturnType<typeof createSettingsEditor>

export const optionsFrom = <T extends string>(values: readonly T[]) =>
  values.map((value) => ({ value, label: capitalised(value.replace(/(?<=top|bottom)-/, ' ')) }))
