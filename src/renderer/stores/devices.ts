import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { Request } from '../../core/api'
import { fittedFilesOf, isOutdated, type ProjectDevice, type StudyTies } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import { call } from '../host/client'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useProject } from './project'

/** What the dialog that exports a drive is about. */
export type DriveChoice = Request<'exportDrive'> & { title: string }

/** The project's devices and their drives, and the dialogs that export a waveform. */
export const useDevices = defineStore('devices', () => {
  const [project, navigation, notices] = [useProject(), useNavigation(), useNotices()]
  const list = computed(() => (project.view?.devices ?? []).filter(({ isDeleted }) => !isDeleted))
  const deleted = computed(() => (project.view?.devices ?? []).filter(({ isDeleted }) => isDeleted))
  /** The newest first. */
  const drives = computed(() => [...(project.view?.drives ?? [])].reverse())
  const driveToExport = shallowRef<DriveChoice>()
  /** With no device, the probe starts a new one. */
  const probeToExport = shallowRef<{ device?: ProjectDevice; range?: number[] }>()

  const find = (deviceId?: string) => list.value.find(({ id }) => id === deviceId)

  const predates = (draft: StudyDraft, ties: StudyTies) =>
    isOutdated(fittedFilesOf(draft, ties), find(ties.deviceId))

  async function save(request: Request<'saveDevice'>): Promise<ProjectDevice> {
    await project.ensureOpen()
    return project.putDevice(await call('saveDevice', request))
  }

  async function setDeleted({ id, name }: ProjectDevice, isDeleted: boolean): Promise<void> {
    project.putDevice(await call('setDeviceDeleted', { deviceId: id, isDeleted }))
    if (!isDeleted) return navigation.showDevice(id)
    navigation.show('gallery')
    notices.succeed(`Deleted "${name}". Its studies stay, and Deleted in the sidebar brings it back.`)
  }

  return { list, deleted, drives, driveToExport, probeToExport, find, predates, save, setDeleted }
})
