import { defineStore } from 'pinia'
import { computed, shallowReactive, watch } from 'vue'
import { valueAt, withValue } from '../../core/study/paths'
import { call } from '../host/client'
import { uploadOf } from './files'
import { useProject } from './project'
import { useStudies } from './studies'

/** Imports data files, and knows the columns of the selected study's file. */
export const useDataFiles = defineStore('data-files', () => {
  const project = useProject()
  const studies = useStudies()
  const columnsByFile = shallowReactive(new Map<string, string[]>())
  const keyOf = (file: unknown) => JSON.stringify([project.view?.folder, file])
  const file = computed(() => valueAt(studies.selected?.draft, 'task.file'))
  const columns = computed(() => columnsByFile.get(keyOf(file.value)) ?? [])

  async function importFile(chosen: File): Promise<void> {
    const studyId = studies.selected?.id
    const imported = await call('importData', await uploadOf(chosen))
    columnsByFile.set(keyOf(imported.file), imported.columns)
    if (!studies.selected || studies.selected.id !== studyId) return
    let draft = withValue(studies.selected.draft, 'task.file', imported.file)
    for (const path of ['task.inputs', 'task.targets']) {
      const names = [valueAt(draft, path)].flat()
      if (!names.every((name) => imported.columns.includes(name as string)))
        draft = withValue(draft, path, undefined)
    }
    studies.replace(draft)
  }

  // For a file imported in an earlier session: a study that names no inputs resolves to all the columns.
  watch(
    () => keyOf(file.value),
    async (key) => {
      if (typeof file.value !== 'string' || columnsByFile.has(key)) return
      const { study } = await call('checkStudy', { draft: { task: { kind: 'series', file: file.value } } })
      if (study?.task.kind === 'series') columnsByFile.set(key, (study.task.inputs ?? []).map(String))
    },
    { immediate: true },
  )

  return { columns, importFile }
})
