// Which device of a project a measured study belongs to.
import { parse } from 'node:path'
import type { ProjectStudy } from '../../core/api'
import { findFreeName, valueAt } from '../../core/base'
import { filesOf, measurementsOf, type ProjectDevice, type ProjectDrive } from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import { sha256 } from '../files'

/** The studies that an import makes are named as "Film: Memory". */
export function deviceNameOf({ name, device }: StudyDraft): string {
  const own = typeof name === 'string' && name.replace(/: [^:]*$/, '')
  return (own || parse(String(valueAt(device, 'file'))).name).slice(0, 200)
}

/** One file can hold several devices, as columns, cycles or tables. A column that is left open could be any. */
function readsAlike(a: StudyDraft, b: StudyDraft): boolean {
  const isSame = (path: string) => valueAt(a, path) === valueAt(b, path)
  const isOneCycle = [a, b].some(({ cycles }) => typeof cycles === 'number')
  return (
    ['drive', 'response'].every((key) => isSame(key) || a[key] === undefined || b[key] === undefined) &&
    (isSame('cycles') || !isOneCycle) &&
    isSame('import.table')
  )
}

/** A project names each file by its contents, so a shared file is a shared measurement. `preferredId` need not read it alike. */
export function findDevice(devices: ProjectDevice[], own: StudyDraft, preferredId?: string) {
  const sharing = devices.filter(
    ({ measurements, isDeleted }) =>
      !isDeleted && filesOf(measurements).some((file) => filesOf(own).includes(file)),
  )
  return (
    sharing.find(({ id }) => id === preferredId) ??
    sharing.find(({ measurements }) => readsAlike(measurements!, own))
  )
}

interface Members {
  devices: ProjectDevice[]
  studies: ProjectStudy[]
  drives: ProjectDrive[]
}

/** Whether the device came with this study, and holds nothing else. */
export const holdsOnly = (
  { studies, drives }: Members,
  device: ProjectDevice,
  { id, deviceId }: ProjectStudy,
) =>
  device.id === deviceId &&
  !device.probe &&
  [...studies, ...drives].every((other) => other.id === id || other.deviceId !== deviceId)

/**
 * Puts a measured study under the device whose file it reads, or else under a new one. A study with more measurements
 * than its device adds them, and a device's only study takes it along to other files. The ids follow from the studies,
 * so an old project gets the same ones each time it is read.
 */
export function joinDevice(members: Members, study: ProjectStudy): void {
  const [{ devices }, measurements] = [members, measurementsOf(study.draft)]
  if (!measurements) return
  const sharing = findDevice(devices, measurements, study.deviceId)
  const known = sharing ?? devices.find((device) => !device.isDeleted && holdsOnly(members, device, study))
  study.deviceId = known?.id ?? sha256(Buffer.from(`${study.id} ${devices.length}`)).slice(0, 16)
  const [own, present] = [measurements, sharing?.measurements].map(filesOf)
  if (!known)
    devices.push({ id: study.deviceId, name: findFreeName(deviceNameOf(study.draft), devices), measurements })
  else if (own.length > present.length && present.every((file) => own.includes(file)))
    known.measurements = measurements
}
