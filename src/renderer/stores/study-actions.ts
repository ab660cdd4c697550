import { defineStore } from 'pinia'
import type { ProjectStudy } from '../../core/api'
import type { StudyTies } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import { nameOf } from '../form/form-model'
import { call } from '../host/client'
import { useHistory, type StudyState } from './history'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'

/** Adds, copies and deletes studies, and undoes that and their edits. */
export const useStudyActions = defineStore('study-actions', () => {
  const [project, studies, history] = [useProject(), useStudies(), useHistory()]
  const [navigation, notices] = [useNavigation(), useNotices()]

  async function open(studyId: string): Promise<void> {
    navigation.show('study')
    await studies.select(studyId)
  }

  async function adopt(study: ProjectStudy): Promise<void> {
    const { id, draft } = study
    project.putStudy(study)
    history.record({ studyId: id, before: { draft, isDeleted: true }, after: { draft } })
    navigation.$patch({ formTab: 'study', resultTab: 'result' })
    await open(id)
  }

  async function add(draft: StudyDraft, ties?: StudyTies): Promise<void> {
    await project.ensureOpen()
    await adopt(await call('saveStudy', { draft, ties }))
  }

  async function duplicate(): Promise<void> {
    const { draft, deviceId, driveId, fittedTo } = studies.selected ?? {}
    if (draft)
      await add({ ...draft, name: `${nameOf(draft).slice(0, 190)} (copy)` }, { deviceId, driveId, fittedTo })
  }

  async function setDeleted(studyId: string, isDeleted: boolean): Promise<void> {
    await studies.flush()
    await call('setStudyDeleted', { studyId, isDeleted })
    await project.refresh()
    const next = isDeleted ? studies.list.at(-1)?.id : studyId
    if (next) await open(next)
    else navigation.show('gallery')
  }

  async function remove(): Promise<void> {
    if (!studies.selected) return
    const { id, draft } = studies.selected
    await setDeleted(id, true)
    history.record({ studyId: id, before: { draft }, after: { draft, isDeleted: true } })
    notices.succeed(
      `Deleted "${nameOf(draft)}". Undo, or Deleted in the sidebar, brings it back with its runs.`,
    )
  }

  async function restore(studyId: string): Promise<void> {
    await setDeleted(studyId, false)
    const draft = studies.selected?.draft ?? {}
    history.record({ studyId, before: { draft, isDeleted: true }, after: { draft } })
  }

  async function apply(studyId: string, from: StudyState, to: StudyState): Promise<void> {
    if (from.isDeleted !== to.isDeleted) return setDeleted(studyId, Boolean(to.isDeleted))
    const opening = open(studyId)
    studies.put(to.draft)
    await opening
  }

  const shownId = () => (navigation.screen === 'study' ? studies.selected?.id : undefined)

  async function undo(): Promise<void> {
    const change = history.back(shownId())
    if (change) await apply(change.studyId, change.after, change.before)
  }

  async function redo(): Promise<void> {
    const change = history.forward(shownId())
    if (change) await apply(change.studyId, change.before, change.after)
  }

  return { open, adopt, add, duplicate, remove, restore, undo, redo }
})
