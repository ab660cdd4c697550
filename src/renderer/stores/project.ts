import { defineStore } from 'pinia'
import { computed, ref, shallowReactive, shallowRef } from 'vue'
import {
  type AppEvent,
  type Preferences,
  type Progress,
  type ProjectStudy,
  type ProjectView,
  type RunInfo,
  type Session,
  withPresentName,
} from '../../core/api'
import { valueAt } from '../../core/base'
import type { SavedFigure } from '../../core/figures/document'
import type { ProjectDevice } from '../../core/laboratory/records'
import { call, callOnce, pageId, subscribe } from '../host/client'
import { NO_ANSWER } from '../host/http-transport'
import { useNotices } from './notices'

/** In place of the entry with its id, or else at the end. */
function withEntry<T extends { id: string }>(entries: T[], entry: T): T[] {
  return entries.some(({ id }) => id === entry.id)
    ? entries.map((old) => (old.id === entry.id ? entry : old))
    : [...entries, entry]
}

/** What can be edited of each study and figure, by id, as text to compare. */
const contentsOf = (view: ProjectView | null) =>
  new Map(
    [...(view?.studies ?? []), ...(view?.figures ?? [])].map((entry) => [
      entry.id,
      JSON.stringify(
        ['draft', 'unfinishedDraft', 'name', 'panels', 'settings'].map((key) => valueAt(entry, key)),
      ),
    ]),
  )

/** The window's copy of what the host knows: the open project and its runs. */
export const useProject = defineStore('project', () => {
  const notices = useNotices()
  const session = shallowRef<Session>()
  const view = shallowRef<ProjectView | null>(null)
  /** The large data file that is being read. */
  const reading = shallowRef<{ file: string; share: number }>()
  const progress = shallowRef<Record<string, Progress | undefined>>({})
  /** Whether the server has stopped answering, so that nothing is known of its runs. */
  const isCutOff = ref(false)
  /** How often each study and figure has been changed by another page, by id. */
  const outsideEdits = shallowReactive(new Map<string, number>())
  const title = computed(() => view.value && `${view.value.name}${view.value.isDraft ? ' (draft)' : ''}`)
  const queued = computed(() => (view.value?.runs ?? []).filter(({ state }) => state === 'running').reverse())

  function adopt(next: Session): void {
    session.value = next
    view.value = next.project
    progress.value = next.progress
  }

  function change(changes: Partial<ProjectView>): void {
    if (!view.value) return
    const next = { ...view.value, ...changes }
    view.value = { ...next, runs: next.runs.map((run) => withPresentName(run, next.studies)) }
  }

  function runOf(runId: string): RunInfo | undefined {
    return view.value?.runs.find(({ id }) => id === runId)
  }

  function putRun(run: RunInfo): void {
    if (!view.value) return
    const { runs } = view.value
    const updated = runOf(run.id) ? runs.map((old) => (old.id === run.id ? run : old)) : [run, ...runs]
    change({ runs: updated })
  }

  function putStudy(study: ProjectStudy): void {
    if (view.value) change({ studies: withEntry(view.value.studies, study) })
  }

  function putDevice(device: ProjectDevice): ProjectDevice {
    if (view.value) change({ devices: withEntry(view.value.devices, device) })
    return device
  }

  function putFigure(figure: SavedFigure): void {
    if (view.value) change({ figures: withEntry(view.value.figures, figure) })
  }

  /** An event may overtake the reply, and then it is the reply that is out of date. */
  async function changeRun(request: Promise<RunInfo>): Promise<RunInfo> {
    const before = view.value?.runs ?? []
    const run = await request
    if (runOf(run.id) === before.find(({ id }) => id === run.id)) putRun(run)
    return run
  }

  /** The studies whose runs have finished with warnings since the queue was last empty. */
  const doubtful = new Set<string>()

  function receiveRun(reported: RunInfo): void {
    const run = withPresentName(reported, view.value?.studies ?? [])
    // A run of the project that was open before may still report its end.
    if (!view.value?.studies.some(({ id }) => id === run.studyId)) return
    putRun(run)
    if (run.state === 'failed') notices.fail(`"${run.study.name}" failed. ${run.error}`)
    if (run.state !== 'finished') return
    if (run.error || run.warnings?.length !== 0) doubtful.add(`"${run.study.name}"`)
    if (queued.value.length > 0) return
    const caution = doubtful.size > 0 ? `See the warnings of ${[...doubtful].join(', ')}.` : undefined
    doubtful.clear()
    if (notices.notice?.type !== 'error')
      notices.succeed(`"${run.study.name}" has finished, and the queue is empty.`, caution)
  }

  function receiveEdits(changes: Partial<ProjectView>): void {
    const before = contentsOf(view.value)
    change(changes)
    for (const [id, contents] of contentsOf(view.value))
      if (contents !== before.get(id)) outsideEdits.set(id, (outsideEdits.get(id) ?? 0) + 1)
  }

  function receiveCopy({ name, study, figure }: Extract<AppEvent, { type: 'keptCopy' }>): void {
    if (study) putStudy(study)
    if (figure) putFigure(figure)
    notices.warn(
      `A ${study ? 'study' : 'figure'} was edited in two places at once. It has the later edit, and the earlier one is kept as "${name}".`,
    )
  }

  async function setCutOff(isLost: boolean): Promise<void> {
    if (isLost === isCutOff.value) return
    isCutOff.value = isLost
    if (isLost) return void ([progress.value, reading.value] = [{}, undefined])
    if (notices.notice?.text === NO_ANSWER) notices.dismiss()
    const next = await call('session', {})
    receiveEdits(next.project ?? {})
    adopt(next)
  }

  function receive(event: AppEvent): void {
    if (event.type === 'reading') {
      const { file, share } = event
      if (share !== undefined) reading.value = { file, share }
      else if (reading.value?.file === file) reading.value = undefined
    }
    if (event.type === 'session') adopt(event.session)
    else if (event.type === 'progress') progress.value = { ...progress.value, [event.runId]: event.progress }
    else if (event.type === 'devices') change({ devices: event.devices, drives: event.drives })
    else if (event.type === 'run') receiveRun(event.run)
    else if (event.type === 'edited' && event.pageId !== pageId) receiveEdits(event.changes)
    else if (event.type === 'keptCopy') receiveCopy(event)
    else if (event.type === 'connection') void setCutOff(event.isLost)
  }

  async function refresh(): Promise<void> {
    adopt(await call('session', {}))
  }

  async function connect(): Promise<void> {
    subscribe(receive)
    await refresh()
  }

  /** Work can start before there is a project: it goes into a draft. */
  async function ensureOpen(): Promise<void> {
    if (!view.value) adopt(await callOnce('startDraft', {}))
  }

  async function prefer(changes: Preferences): Promise<void> {
    session.value = await call('setPreferences', changes)
  }

  return {
    session,
    reading,
    view,
    title,
    progress,
    isCutOff,
    outsideEdits,
    queued,
    adopt,
    connect,
    refresh,
    ensureOpen,
    prefer,
    putStudy,
    putDevice,
    putFigure,
    runOf,
    changeRun,
  }
})
