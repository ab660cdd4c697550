import { defineStore } from 'pinia'
import { computed, nextTick, type Ref, shallowReactive, unref, watch } from 'vue'
import { useImport } from './import'
import { useNavigation } from './navigation'
import { useProject } from './project'

const KEY = 'import'

/** Lets an import go on after the page is reloaded. Its files are in the project already, so only the choices are kept. */
export const useKeptImport = defineStore('kept-import', () => {
  const [importing, navigation, project] = [useImport(), useNavigation(), useProject()]
  /** What is set in the last step, by the use and the name of each field. */
  const fields = shallowReactive(new Map<string, Ref<unknown>>())
  let keptFields = new Map<string, unknown>()
  const present = computed(() => {
    const { file, moreFiles, settings, use, revised, deviceId, leftOut, step } = importing
    return {
      folder: project.view?.folder,
      isShown: navigation.screen === 'import',
      choices: { file, moreFiles, settings, use, revised, deviceId, leftOut, step },
      fields: [...fields].map(([key, field]) => ({ key, value: unref(field) })),
    }
  })
  const kept = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as typeof present.value | null
  watch(
    () => JSON.stringify(present.value),
    (state) => sessionStorage.setItem(KEY, state),
  )
  watch(
    () => importing.visits,
    () => fields.clear(),
    { flush: 'sync' },
  )

  /** Gives a field of the last step the value that it had before the reload, and keeps it from now on. */
  function keep<R extends Ref<unknown>>(name: string, field: R): R {
    const key = `${importing.use} ${name}`
    if (keptFields.has(key)) field.value = keptFields.get(key)
    fields.set(key, field)
    return field
  }

  /** Call it once the project is known. */
  async function resume(): Promise<void> {
    // A project that has just been opened first picks a screen of its own.
    await nextTick()
    if (!kept?.choices.file || kept.folder !== project.view?.folder) return
    Object.assign(importing, kept.choices)
    // In another step, the columns that they name can change.
    if (kept.choices.step === 'set-up')
      keptFields = new Map(kept.fields.map(({ key, value }) => [key, value]))
    watch([() => importing.step, () => importing.visits], () => keptFields.clear(), { once: true })
    if (kept.isShown) navigation.show('import')
  }

  return { resume, keep }
})
