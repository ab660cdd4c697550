import { defineStore } from 'pinia'
import type { ProjectStudy } from '../../core/api'
import { formatList } from '../../core/base'
import type { DataSection } from '../../core/data/file-settings'
import type { StudyTies } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import { nameOf } from '../form/form-model'
import { withKind } from '../form/kind-change'
import { call, callOnce } from '../host/client'
import { useHistory } from './history'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'

/** Adds, copies and deletes studies, and undoes their edits. */
export const useStudyActions = defineStore('study-actions', () => {
  const [project, studies, history] = [useProject(), useStudies(), useHistory()]
  const [navigation, notices] = [useNavigation(), useNotices()]

  async function open(studyId: string): Promise<void> {
    navigation.show('study')
    await studies.select(studyId)
  }

  async function adopt(study: ProjectStudy, opens = true): Promise<void> {
    project.putStudy(study)
    history.deletion = undefined
    navigation.$patch({ formTab: 'study', resultTab: 'result' })
    if (opens) await open(study.id)
  }

  /** Gives the new study's id, since the user may have gone on to another by then. */
  async function add(draft: StudyDraft, ties?: StudyTies, opens = true): Promise<string> {
    await project.ensureOpen()
    const study = await callOnce('saveStudy', { draft, ties })
    await adopt(study, opens)
    return study.id
  }

  async function duplicate(): Promise<void> {
    const { draft, deviceId, driveId, fittedTo } = studies.selected ?? {}
    if (draft)
      await add({ ...draft, name: `${nameOf(draft).slice(0, 190)} (copy)` }, { deviceId, driveId, fittedTo })
  }

  async function setDeleted(studyId: string, isDeleted: boolean): Promise<void> {
    history.deletion = undefined
    await studies.flush()
    await call('setStudyDeleted', { studyId, isDeleted })
    await project.refresh()
    history.deletion = { studyId, next: isDeleted ? 'undo' : 'redo' }
    const next = isDeleted ? studies.list.at(-1)?.id : studyId
    if (next) await open(next)
    else navigation.show('gallery')
  }

  async function remove(): Promise<void> {
    if (!studies.selected) return
    const { id, draft } = studies.selected
    await setDeleted(id, true)
    notices.succeed(
      `Deleted "${nameOf(draft)}". Undo, or Deleted in the sidebar, brings it back with its runs.`,
    )
  }

  async function restore(studyId: string): Promise<void> {
    await setDeleted(studyId, false)
    notices.succeed(`Brought back "${nameOf(studies.draftOf(studyId) ?? {})}".`)
  }

  async function step(direction: 'undo' | 'redo'): Promise<void> {
    const shown = navigation.screen === 'study' ? studies.selected : undefined
    if (history.isAtDeletion(direction, shown?.id))
      return direction === 'undo' ? restore(history.deletion!.studyId) : remove()
    const draft = shown && history.step(direction, shown.id, shown.draft)
    if (draft) studies.put(shown.id, draft)
  }

  /** Changes the kind of the selected study's task or device. */
  function changeKind(section: DataSection, kind: string): void {
    if (!studies.selected) return
    const { id, draft } = studies.selected
    const { changed, unsuited } = withKind(draft, section, kind, history.stepsOf(id).undo)
    studies.replace(changed)
    if (unsuited.length > 0)
      notices.warn(`Removed the baselines that do not suit this ${section}: ${formatList(unsuited)}.`, true)
  }

  return {
    open,
    adopt,
    add,
    duplicate,
    remove,
    restore,
    changeKind,
    undo: () => step('undo'),
    redo: () => step('redo'),
  }
})
