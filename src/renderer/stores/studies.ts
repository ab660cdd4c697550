import { defineStore } from 'pinia'
import { computed, ref, shallowReactive, watch } from 'vue'
import type { StudyCheck } from '../../core/api'
import { valueAt, withValue } from '../../core/base'
import { dataSections } from '../../core/data/file-settings'
import type { StudyDraft } from '../../core/study/schema'
import { call } from '../host/client'
import { useHistory } from './history'
import { useNavigation } from './navigation'
import { useProject } from './project'
import { Unsaved } from './unsaved'

const AUTOSAVE_DELAY_MS = 300

const readingKey = (draft: StudyDraft) =>
  JSON.stringify(
    dataSections.map((section) => ['file', 'import'].map((key) => valueAt(draft, `${section}.${key}`))),
  )

/** Selects, edits and saves studies. A draft with problems is kept beside the last valid one, which it does not replace. */
export const useStudies = defineStore('studies', () => {
  const [project, history, navigation] = [useProject(), useHistory(), useNavigation()]
  const selectedId = ref<string>()
  const unsaved = new Unsaved<StudyDraft>()
  const checks = shallowReactive(new Map<string, StudyCheck>())
  const hasSaveFailed = ref(false)
  const timers = new Map<string, number>()
  /** By study, since checking one may wait for a large file while another is edited. */
  const lastSyncs = new Map<string, Promise<unknown>>()
  const checkStoppers = new Map<string, AbortController>()

  const list = computed(() =>
    (project.view?.studies ?? [])
      .filter(({ isDeleted }) => !isDeleted)
      .map(({ id, draft, unfinishedDraft, deviceId, driveId, fittedTo }) => ({
        id,
        deviceId,
        driveId,
        fittedTo,
        draft: unsaved.edits.get(id) ?? unfinishedDraft ?? draft,
        /** As it was last checked. A study that has not been opened yet has none. */
        resolved: checks.get(id)?.study,
        isUnfinished: unfinishedDraft !== undefined,
        isRefused: unsaved.edits.has(id)
          ? Boolean(checks.get(id)?.problems.length)
          : unfinishedDraft !== undefined,
      })),
  )
  const deleted = computed(() => (project.view?.studies ?? []).filter(({ isDeleted }) => isDeleted))
  const selected = computed(() => list.value.find(({ id }) => id === selectedId.value))
  const check = computed(() => checks.get(selectedId.value ?? ''))
  const problems = computed(() => check.value?.problems ?? [])
  const saveState = computed(() => {
    if (!unsaved.edits.has(selectedId.value ?? '')) return selected.value?.isUnfinished ? 'refused' : 'saved'
    return hasSaveFailed.value ? 'failed' : 'saving'
  })

  const draftOf = (studyId: string) => list.value.find(({ id }) => id === studyId)?.draft

  const save = (method: 'saveStudy' | 'keepDraft', studyId: string, draft: StudyDraft) =>
    unsaved.save(studyId, draft, async (seen) => {
      project.putStudy(await call(method, { studyId, draft, seen }))
      return draft
    })

  async function checkAndSave(studyId: string): Promise<boolean> {
    const draft = draftOf(studyId)
    if (!draft) return false
    const stopper = new AbortController()
    checkStoppers.set(studyId, stopper)
    const result = await call('checkStudy', { draft }, stopper.signal).catch((error: unknown) => {
      if (!stopper.signal.aborted) throw error
    })
    if (!result || draftOf(studyId) !== draft) return checkAndSave(studyId)
    checks.set(studyId, result)
    const isValid = result.problems.length === 0
    // A kept draft can become valid unedited, when its missing file is back.
    const isMended = isValid && list.value.some(({ id, isUnfinished }) => id === studyId && isUnfinished)
    if (unsaved.edits.has(studyId) || isMended)
      await save(isValid ? 'saveStudy' : 'keepDraft', studyId, draft)
    return isValid
  }

  /** Saves a study now, and tells whether it can run. Saves queue, so an old one never wins. */
  function flush(studyId = selectedId.value): Promise<boolean> {
    if (studyId === undefined) return Promise.resolve(false)
    window.clearTimeout(timers.get(studyId))
    const sync = Promise.resolve(lastSyncs.get(studyId)).then(() => checkAndSave(studyId))
    const settled = sync.then(
      () => (hasSaveFailed.value = false),
      () => (hasSaveFailed.value = true),
    )
    lastSyncs.set(studyId, settled)
    return sync
  }

  /** Also saves the edits to the other studies. Tells whether the selected one can run. */
  async function flushAll(): Promise<boolean> {
    return (await Promise.all([flush(), ...[...unsaved.edits.keys()].map((id) => flush(id))]))[0]
  }

  /** An edit that leaves no step to undo. */
  function put(id: string, draft: StudyDraft): void {
    const before = draftOf(id)
    if (!before) return
    // The check under way is of an older draft. Its reading is still of use unless the files have changed.
    if (readingKey(draft) !== readingKey(before)) {
      checkStoppers.get(id)?.abort()
      // The columns and the estimate that it gave were those of another file.
      checks.delete(id)
    }
    unsaved.put(id, draft, before)
    window.clearTimeout(timers.get(id))
    timers.set(
      id,
      window.setTimeout(() => void flush(id), AUTOSAVE_DELAY_MS),
    )
  }

  /** Of any study, since work that took a while may end after the user has left it. */
  function edit(studyId: string, draft: StudyDraft, field?: string): void {
    const before = draftOf(studyId)
    if (!before) return
    history.record(studyId, before, field)
    put(studyId, draft)
  }

  function replace(draft: StudyDraft, field?: string): void {
    if (selected.value) edit(selected.value.id, draft, field)
  }

  function set(path: string, value: unknown): void {
    if (selected.value) replace(withValue(selected.value.draft, path, value), path)
  }

  async function select(studyId: string | undefined): Promise<void> {
    const leaving = unsaved.edits.has(selectedId.value ?? '') && flush()
    selectedId.value = studyId
    await Promise.all([leaving, flush()])
  }

  /** A closing window cannot wait for a check. So each draft is kept, and then saved if the host allows it. */
  function saveBeforeClosing(): void {
    for (const [studyId, draft] of unsaved.edits)
      for (const method of ['keepDraft', 'saveStudy'] as const)
        save(method, studyId, draft).catch(() => undefined)
  }

  // The steps to undo are whole drafts, which would take another page's edit back unasked.
  watch(
    () => new Map(project.outsideEdits),
    (counts, before) => {
      for (const [id] of [...counts].filter(([id, count]) => count !== before.get(id))) {
        history.forget(id)
        if (id === selectedId.value) void flush()
        else checks.delete(id)
      }
    },
  )
  watch(
    () => project.isCutOff,
    (isCutOff) => isCutOff || flushAll(),
  )
  watch(
    () => project.view?.folder,
    async () => {
      // A draft that has just been given a place is still the same project.
      if (selected.value) return
      unsaved.edits.clear()
      checks.clear()
      history.clear()
      const first = project.view?.runs[0]?.studyId ?? list.value.at(0)?.id
      // Work on a device goes on from its page.
      const { deviceId } = list.value.find(({ id }) => id === first) ?? {}
      const device = project.view?.devices.find(
        ({ id, isDeleted }) => !isDeleted && (id === deviceId || !first),
      )
      if (device) navigation.showDevice(device.id)
      else if (first || !project.view || navigation.screen === 'device')
        navigation.show(first ? 'study' : 'gallery')
      await select(first)
    },
  )

  return {
    list,
    deleted,
    selected,
    check,
    problems,
    saveState,
    draftOf,
    edit,
    set,
    put,
    replace,
    flush,
    flushAll,
    select,
    saveBeforeClosing,
  }
})
