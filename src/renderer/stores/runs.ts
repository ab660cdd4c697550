import { defineStore } from 'pinia'
import { computed, ref, shallowReactive } from 'vue'
import type { RunInfo } from '../../core/api'
import type { StudyTies } from '../../core/laboratory/records'
import { draftOf } from '../../core/study/differences'
import { hasSameSettings, type StudyDraft } from '../../core/study/schema'
import { call, callOnce } from '../host/client'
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
  const starting = shallowReactive(new Map<string, Promise<string | undefined>>())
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
  const isUnderWay = computed(() => findUnderWay(studies.selected?.id) !== undefined)

  /** The queued run of a study's present settings. */
  function findUnderWay(studyId?: string): RunInfo | undefined {
    const study = studies.list.find(({ id }) => id === studyId)?.resolved
    return project.queued.find(
      (run) => run.studyId === studyId && (!study || hasSameSettings(run.study, study)),
    )
  }

  function show(runId: string): void {
    pickedId.value = runId
    navigation.resultTab = 'result'
  }

  /** Shows a run of any study. */
  async function open(runId: string): Promise<void> {
    show(runId)
    await useStudyActions().open(project.runOf(runId)?.studyId ?? '')
  }

  /** Gives the run of the study's present settings, which may have been under way already. Nothing if it cannot run. */
  async function start(studyId = studies.selected?.id): Promise<string | undefined> {
    if (!studyId) return undefined
    if (!starting.has(studyId))
      starting.set(
        studyId,
        startOnceSaved(studyId).finally(() => starting.delete(studyId)),
      )
    return starting.get(studyId)
  }

  async function startOnceSaved(studyId: string): Promise<string | undefined> {
    notices.dismiss()
    if (!(await studies.flush(studyId))) return undefined
    const { id } = findUnderWay(studyId) ?? (await project.changeRun(call('startRun', { studyId })))
    if (studies.selected?.id === studyId) show(id)
    return id
  }

  /** Adds a study and runs it, whichever study the user opens meanwhile. */
  async function startNew(
    draft: StudyDraft,
    ties?: StudyTies,
    opens = true,
  ): Promise<{ studyId: string; runId?: string }> {
    const studyId = await useStudyActions().add(draft, ties, opens)
    return { studyId, runId: await start(studyId) }
  }

  async function control(method: 'pauseRun' | 'cancelRun' | 'resumeRun', runId: string): Promise<void> {
    // It may say that this run has failed.
    if (method === 'resumeRun') notices.dismiss()
    await project.changeRun(call(method, { runId }))
  }

  async function extend(runId: string, realisations: number): Promise<void> {
    const wasCurrent = list.value.some(({ id, isOutdated }) => id === runId && !isOutdated)
    const { id, studyId } = await project.changeRun(callOnce('extendRun', { runId, realisations }))
    if (studies.selected?.id === studyId) show(id)
    if (wasCurrent) studies.edit(studyId, { ...studies.draftOf(studyId), realisations }, 'realisations')
  }

  /** Those of another study's run become a new study, so that neither of the two is overwritten. */
  async function restoreSettings({ study, studyId }: RunInfo): Promise<void> {
    if (studyId !== studies.selected?.id)
      return void (await useStudyActions().add({
        name: `${study.name.slice(0, 180)} (restored)`,
        notes: study.notes,
        ...draftOf(study),
        figure: study.figure,
      }))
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
    startNew,
    control,
    extend,
    restoreSettings,
  }
})
