import { defineStore } from 'pinia'
import { computed, ref, shallowReactive } from 'vue'
import type { RunInfo } from '../../core/api'
import { draftOf } from '../../core/study/differences'
import { hasSameSettings } from '../../core/study/schema'
import { call } from '../host/client'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

/** The runs of the selected study, and the one on show. */
export const useRuns = defineStore('runs', () => {
  const [project, studies, notices, navigation] = [useProject(), useStudies(), useNotices(), useNavigation()]
  const pickedId = ref<string>()
  /** The studies whose runs wait for a check or for their data. */
  const starting = shallowReactive(new Set<string>())
  /** The runs that are ticked in History. */
  const comparedIds = ref<string[]>([])
  const isStarting = computed(() => starting.has(studies.selected?.id ?? ''))

  /** Every run of the project, numbered within its study. */
  const all = computed(() => {
    const counts = new Map<string, number>()
    const numbered = [...(project.view?.runs ?? [])].reverse().map((run) => {
      counts.set(run.studyId, (counts.get(run.studyId) ?? 0) + 1)
      return { ...run, title: `Run ${counts.get(run.studyId)}` }
    })
    return numbered.reverse()
  })
  const list = computed(() => {
    const study = studies.check?.study
    return all.value
      .filter(({ studyId }) => studyId === studies.selected?.id)
      .map((run) => {
        const isOutdated = study !== undefined && !hasSameSettings(run.study, study)
        return {
          ...run,
          isOutdated,
          label: `${run.title} · ${run.state}${isOutdated ? ' · other settings' : ''}`,
        }
      })
  })
  const shown = computed(() => list.value.find(({ id }) => id === pickedId.value) ?? list.value.at(0))
  const isUnderWay = computed(() =>
    list.value.some(({ state, isOutdated }) => state === 'running' && !isOutdated),
  )

  function show(runId: string): void {
    pickedId.value = runId
    navigation.resultTab = 'result'
  }

  /** Shows a run of any study. */
  async function open(runId: string): Promise<void> {
    show(runId)
    await useStudyActions().open(project.runOf(runId)?.studyId ?? '')
  }

  async function start(): Promise<void> {
    const studyId = studies.selected?.id
    if (!studyId || isStarting.value) return
    starting.add(studyId)
    try {
      notices.dismiss()
      const isSelected = () => studies.selected?.id === studyId
      if (!(await studies.flush()) || (isSelected() && isUnderWay.value)) return
      const { id } = await project.changeRun(call('startRun', { studyId }))
      if (isSelected()) show(id)
    } finally {
      starting.delete(studyId)
    }
  }

  async function control(method: 'pauseRun' | 'cancelRun' | 'resumeRun', runId: string): Promise<void> {
    await project.changeRun(call(method, { runId }))
  }

  async function extend(runId: string, realisations: number): Promise<void> {
    const wasCurrent = list.value.some(({ id, isOutdated }) => id === runId && !isOutdated)
    show((await project.changeRun(call('extendRun', { runId, realisations }))).id)
    if (wasCurrent) studies.set('realisations', realisations)
  }

  /** Those of another study's run become a new study, so that neither of the two is overwritten. */
  async function restoreSettings({ study, studyId }: RunInfo): Promise<void> {
    if (studyId !== studies.selected?.id)
      return useStudyActions().add({
        name: `${study.name.slice(0, 180)} (restored)`,
        notes: study.notes,
        ...draftOf(study),
        figure: study.figure,
      })
    const { name, notes, figure } = studies.selected.draft
    studies.replace({ name, notes, ...draftOf(study), figure })
  }

  return {
    all,
    list,
    pickedId,
    comparedIds,
    shown,
    isStarting,
    isUnderWay,
    show,
    open,
    start,
    control,
    extend,
    restoreSettings,
  }
})
