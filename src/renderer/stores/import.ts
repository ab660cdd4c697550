import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { InputError, isRecord, withValue } from '../../core/base'
import { holdsNumbers } from '../../core/data/column-kinds'
import type { DataSection } from '../../core/data/file-settings'
import type { TableInspection } from '../../core/data/inspect'
import type { DataPreview } from '../../core/data/preview'
import { deviceRegistry } from '../../core/devices/registry'
import { answersDevicePage } from '../../core/study/ready-studies'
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
  /** Further measurements of the same device. */
  const moreFiles = shallowRef<string[]>([])
  /** As typed, so not yet checked. */
  const settings = shallowRef<Record<string, unknown>>({})
  /** Nothing until the file has been looked at. */
  const use = ref<Use>()
  /** The part of the selected study that is being revised. */
  const revised = shallowRef<{ section: DataSection; values: Record<string, unknown> }>()
  const visits = ref(0)

  function begin(name: string, from?: typeof revised.value): void {
    file.value = name
    moreFiles.value = Array.isArray(from?.values.moreFiles) ? from.values.moreFiles.map(String) : []
    revised.value = from
    settings.value = isRecord(from?.values.import) ? from.values.import : {}
    use.value =
      from?.section === 'device' && deviceRegistry.named(from.values.kind).readsLoop ? 'loop' : undefined
    visits.value++
    navigation.show('import')
  }

  // The host keeps a file that a study has taken up meanwhile.
  watch(
    () => (navigation.screen === 'import' ? [file.value, ...moreFiles.value] : []),
    (shown, before) => {
      for (const file of before.filter((name) => !shown.includes(name)))
        if (useProject().view) void call('discardData', { file })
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

  /** Adds and runs each, once all have passed their check. Shows the page of a measured device, or else the first. */
  async function runStudies(drafts: StudyDraft[]): Promise<void> {
    for (const draft of drafts) {
      const { problems } = await call('checkStudy', { draft })
      if (problems.length > 0) throw new InputError(problems)
    }
    const started = []
    for (const draft of drafts) {
      await actions.add(draft)
      await runs.start()
      started.push(runs.shown)
    }
    const [first] = started
    if (!first) return
    await actions.open(first.studyId)
    if (answersDevicePage(first.study)) navigation.showDevicePage(first.id)
  }

  return { file, moreFiles, settings, use, revised, visits, begin, revise, source, apply, runStudies }
})
