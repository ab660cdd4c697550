import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { InputError, isRecord, withValue } from '../../core/base'
import { holdsNumbers } from '../../core/data/column-kinds'
import type { DataSection } from '../../core/data/file-settings'
import type { TableInspection } from '../../core/data/inspect'
import type { DataPreview } from '../../core/data/preview'
import { deviceRegistry } from '../../core/devices/registry'
import type { StudyDraft } from '../../core/study/schema'
import { call } from '../host/client'
import { useNavigation } from './navigation'
import { useProject } from './project'
import { useRuns } from './runs'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

export type Use = 'loop' | 'series' | 'responses'

export function tableOf(preview?: DataPreview): TableInspection | undefined {
  return preview?.inspection.tables[(preview.inspection.table ?? 1) - 1]
}

/** The columns of numbers that are not times or counts. */
export function signalNames(table?: TableInspection): string[] {
  return (table?.columns ?? [])
    .filter((column) => holdsNumbers(column) && !column.isTime)
    .map(({ name }) => name)
}

/** A data file on its way into a study, or back from one to have its settings changed. */
export const useImport = defineStore('import', () => {
  const [studies, actions, runs, navigation] = [useStudies(), useStudyActions(), useRuns(), useNavigation()]
  const file = ref('')
  /** As typed, so not yet checked. */
  const settings = shallowRef<Record<string, unknown>>({})
  /** Nothing until the file has been looked at. */
  const use = ref<Use>()
  /** The part of the selected study that is being revised. */
  const revised = shallowRef<{ section: DataSection; values: Record<string, unknown> }>()
  const visits = ref(0)

  function begin(name: string, from?: typeof revised.value): void {
    file.value = name
    revised.value = from
    settings.value = isRecord(from?.values.import) ? from.values.import : {}
    use.value =
      from?.section === 'device' && deviceRegistry.named(from.values.kind).readsLoop ? 'loop' : undefined
    visits.value++
    navigation.show('import')
  }

  // The host keeps a file that a study has taken up meanwhile.
  watch(
    () => navigation.screen === 'import' && !revised.value && file.value,
    (_, previewed) => {
      if (previewed && useProject().view) void call('discardData', { file: previewed })
    },
  )

  function revise(section: DataSection): void {
    const values = studies.selected?.draft[section]
    if (isRecord(values)) begin(String(values.file), { section, values })
  }

  /** The keys by which a task or a device reads this file. */
  function source(): { file: string; import?: object } {
    return { file: file.value, import: Object.keys(settings.value).length > 0 ? settings.value : undefined }
  }

  function apply(values: object): void {
    if (revised.value && studies.selected)
      studies.replace(withValue(studies.selected.draft, revised.value.section, values))
    navigation.show('study')
  }

  /** Adds and runs each, once all have passed their check, and shows the first. */
  async function runStudies(drafts: StudyDraft[]): Promise<void> {
    for (const draft of drafts) {
      const { problems } = await call('checkStudy', { draft })
      if (problems.length > 0) throw new InputError(problems)
    }
    const ids = []
    for (const draft of drafts) {
      await actions.add(draft)
      await runs.start()
      ids.push(studies.selected?.id)
    }
    if (ids[0]) await actions.open(ids[0])
  }

  return { file, settings, use, revised, visits, begin, revise, source, apply, runStudies }
})
