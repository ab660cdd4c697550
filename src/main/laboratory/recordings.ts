// The recordings of a project's drives: which drive a file answers, and how it compares with the prediction.
import { dirname, parse } from 'node:path'
import type { RecordingView, Request, Results } from '../../core/api'
import { InputError } from '../../core/base'
import { tablesOf } from '../../core/data/file-settings'
import { recordedOf } from '../../core/devices/registry'
import { asNoTest, asOutdated, type Comparison } from '../../core/laboratory/comparison'
import { filesOf, isOutdated, type ProjectDevice } from '../../core/laboratory/records'
import { addDataFile } from '../project/data-store'
import { cacheByScores } from '../runs/stored-scores'
import type { AppService } from '../service'
import { readDriveStudies, readDriveStudy } from './drives'

export async function recogniseRecording(
  service: AppService,
  { file, settings }: Request<'recogniseRecording'>,
  signal: AbortSignal,
): Promise<Results['recogniseRecording']> {
  const { project, data } = service
  const known = await readDriveStudies(project, (study) => data.readFilesOf(project, study, signal))
  if (known.length === 0) return null
  const device = { kind: 'recorded', file, import: Object.keys(settings).length > 0 ? settings : undefined }
  const table = tablesOf(
    await data.readFilesOf(project, { task: { kind: 'capacity' }, device }, signal),
  ).device!
  const drives = known.map(({ study, files }) => ({ study, taskTable: tablesOf(files).task }))
  const { index, draft, others } = await service.jobs.run('findDrive', { drives, table, device }, signal)
  return { driveId: known[index].drive.id, draft, otherIds: others.map((other) => known[other].drive.id) }
}

/** The ties of a finished run that scores a recording of one of the project's drives. */
function findTies(service: AppService, runId: string) {
  const { project } = service
  const { studyId, study, state } = service.runInfo(runId)
  const { driveId } = project.studies().find(({ id }) => id === studyId) ?? {}
  const recorded = recordedOf(study.device)
  if (!driveId || !recorded || state !== 'finished' || study.sweep.length > 0) return undefined
  const drive = project.drive(driveId)
  return { recorded, drive, device: project.devices().find(({ id }) => id === drive.deviceId) }
}

/** A comparison takes some trainings to make. */
const comparisons = cacheByScores<Comparison>()

async function compare(service: AppService, runId: string, driveId: string): Promise<Comparison> {
  const [scores, drive] = [service.scores(runId), readDriveStudy(service.project, driveId)]
  const data = await service.readRunData(runId)
  return service.jobs.run('compareRecording', { drive, study: scores.study, rows: scores.rows(), data })
}

export async function loadRecording(service: AppService, runId: string): Promise<RecordingView | null> {
  const ties = findTies(service, runId)
  if (!ties) return null
  const { recorded, drive, device } = ties
  const own = await comparisons(service.scores(runId), () => compare(service, runId, drive.id))
  const comparison = isOutdated(drive.fittedTo, device) ? asOutdated(own) : own
  // A file's folder is named by its contents, so a renamed copy counts too.
  const isInFit = [...drive.fittedTo, ...filesOf(device?.measurements)].some(
    (file) => dirname(device?.stepSources?.[file] ?? file) === dirname(recorded.file),
  )
  return {
    ...(isInFit ? asNoTest(comparison) : comparison),
    canBeAddedToFit: Boolean(!isInFit && device?.measurements && !device.isDeleted && comparison.waveform),
  }
}

export async function addToFit(service: AppService, runId: string): Promise<ProjectDevice> {
  const { project } = service
  const { recorded, drive, device } = findTies(service, runId) ?? {}
  if (!recorded || !drive || !device?.measurements)
    throw new InputError("Only a finished recording of a measured device's drive can be added to its fit.")
  const text = await service.jobs.run('makeStepFile', {
    drive: readDriveStudy(project, drive.id),
    study: service.runInfo(runId).study,
    data: await service.readRunData(runId),
    measurements: device.measurements,
  })
  const { name } = addDataFile(project.folder, `${parse(recorded.file).name} steps.csv`, Buffer.from(text))
  const added = project.addToFit(device.id, recorded.file, name)
  service.announceDevices()
  return added
}
