import { defineStore } from 'pinia'
import { computed, nextTick, watch } from 'vue'
import { useImport } from './import'
import { useNavigation } from './navigation'
import { useProject } from './project'

const KEY = 'import'

/** Lets an import go on after the page is reloaded. Its files are in the project already, so only the choices are kept. */
export const useKeptImport = defineStore('kept-import', () => {
  const [importing, navigation, project] = [useImport(), useNavigation(), useProject()]
  const present = computed(() => {
    const { file, moreFiles, settings, use, revised, deviceId, leftOut, step } = importing
    return {
      folder: project.view?.folder,
      isShown: navigation.screen === 'import',
      choices: { file, moreFiles, settings, use, revised, deviceId, leftOut, step },
    }
  })
  const kept = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as typeof present.value | null
  watch(present, (state) => sessionStorage.setItem(KEY, JSON.stringify(state)))

  /** Call it once the project is known. */
  async function resume(): Promise<void> {
    // A project that has just been opened first picks a screen of its own.
    await nextTick()
    if (!kept?.choices.file || kept.folder !== project.view?.folder) return
    Object.assign(importing, kept.choices)
    if (kept.isShown) navigation.show('import')
  }

  return { resume }
})
