import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { call } from '../host/client'
import { downloadCsv } from '../host/download'
import { hasSameSettings, runLabel } from '../results/run-text'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'

/** The runs of the selected study, and the one on show. */
export const useRuns = defineStore('runs', () => {
  const project = useProject()
  const studies = useStudies()
  const notices = useNotices()
  const pickedId = ref<string>()
  const isStarting = ref(false)

  const list = computed(() => {
    const runs = (project.view?.runs ?? []).filter(({ studyId }) => studyId === studies.selected?.id)
    const { check } = studies
    return runs.map((run, i) => {
      const isOutdated = check !== undefined && !hasSameSettings(run.study, check.study)
      return { ...run, isOutdated, label: runLabel(run, runs.length - i, isOutdated) }
    })
  })
  const shown = computed(() => list.value.find(({ id }) => id === pickedId.value) ?? list.value.at(0))
  const progress = computed(() => project.progress[shown.value?.id ?? ''])

  async function start(): Promise<void> {
    const studyId = studies.selected?.id
    if (!studyId || isStarting.value) return
    isStarting.value = true
    try {
      notices.dismiss()
      if (await studies.flush()) pickedId.value = (await project.changeRun(call('startRun', { studyId }))).id
    } finally {
      isStarting.value = false
    }
  }

  async function control(method: 'cancelRun' | 'resumeRun'): Promise<void> {
    if (shown.value) await project.changeRun(call(method, { runId: shown.value.id }))
  }

  async function exportCsv(): Promise<void> {
    if (!shown.value) return
    const { savedTo, download } = await call('exportCsv', { runId: shown.value.id })
    if (download) downloadCsv(download)
    if (savedTo) notices.succeed(`Exported to ${savedTo}`)
  }

  return { list, pickedId, shown, progress, isStarting, start, control, exportCsv }
})
