import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { AppEvent, Progress, ProjectStudy, ProjectView, RunInfo } from '../../core/api'
import { call, subscribe } from '../host/client'

/** The window's copy of what the host knows: the open project and its runs. */
export const useProject = defineStore('project', () => {
  const isConnected = ref(false)
  const hasDialogs = ref(false)
  const view = shallowRef<ProjectView | null>(null)
  const progress = shallowRef<Record<string, Progress | undefined>>({})

  function runOf(runId: string): RunInfo | undefined {
    return view.value?.runs.find(({ id }) => id === runId)
  }

  function putRun(run: RunInfo): void {
    if (!view.value) return
    const { runs } = view.value
    const updated = runOf(run.id) ? runs.map((old) => (old.id === run.id ? run : old)) : [run, ...runs]
    view.value = { ...view.value, runs: updated }
  }

  function putStudy(study: ProjectStudy): void {
    if (!view.value) return
    const { studies } = view.value
    const updated = studies.some(({ id }) => id === study.id)
      ? studies.map((old) => (old.id === study.id ? study : old))
      : [...studies, study]
    view.value = { ...view.value, studies: updated }
  }

  /** An event may overtake the reply, and then it is the reply that is out of date. */
  async function changeRun(request: Promise<RunInfo>): Promise<RunInfo> {
    const before = view.value?.runs ?? []
    const run = await request
    if (runOf(run.id) === before.find(({ id }) => id === run.id)) putRun(run)
    return run
  }

  function receive(event: AppEvent): void {
    if (event.type === 'project') view.value = event.project
    else if (event.type === 'progress') progress.value = { ...progress.value, [event.runId]: event.progress }
    // A run of the project that was open before may still report its end.
    else if (view.value?.studies.some(({ id }) => id === event.run.studyId)) putRun(event.run)
  }

  async function connect(): Promise<void> {
    subscribe(receive)
    const session = await call('session', {})
    hasDialogs.value = session.hasDialogs
    view.value = session.project
    isConnected.value = true
  }

  async function choose(method: 'newProject' | 'openProject'): Promise<void> {
    view.value = (await call(method, {})) ?? view.value
  }

  return { isConnected, hasDialogs, view, progress, connect, choose, putStudy, changeRun }
})
