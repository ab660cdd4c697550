// Writes the probe and drives for a signal generator, and keeps each drive's study in the project.
import type { Request } from '../../core/api'
import { InputError } from '../../core/base'
import { dataFilesOf, type StudyData } from '../../core/data/file-settings'
import type { DrivePlan, DriveRequest } from '../../core/laboratory/drive-plan'
import { type Playback, parsePlayback, waveformFormats } from '../../core/laboratory/playback'
import { probeDrive } from '../../core/laboratory/probe'
import { fittedFilesOf, measurementsOf } from '../../core/laboratory/records'
import { waveformPieces } from '../../core/laboratory/waveform-file'
import { findPickedDrive } from '../../core/results/best-drive'
import { parseStudy } from '../../core/study/parse'
import type { Study } from '../../core/study/schema'
import { type Export, exportInFormats } from '../export-item'
import { explain } from '../failure'
import { readJson, writeContents } from '../files'
import { confine } from '../project/confine'
import { addDataFile } from '../project/data-store'
import { findDevice } from '../project/devices'
import type { Project } from '../project/project'
import type { AppService } from '../service'

/** Generators are particular about the ending, so either will do for any format. */
const waveformExport = (title: string, { format }: Playback, fill: Export['fill']) =>
  exportInFormats(title, waveformFormats[format].ending, ['csv', 'txt'], () => fill)

export function probeExport({ name, probe }: Request<'exportProbe'>): Export {
  const values = probeDrive(probe)
  return waveformExport(`${name} probe`, probe.playback, async (file) =>
    writeContents(file, waveformPieces(values, probe.playback)),
  )
}

export const readDriveStudy = (project: Project, driveId: string): Study =>
  parseStudy(readJson(confine(project.folder, project.drive(driveId).studyFile)))

/**
 * The project's drives, the newest first. A drive's study holds its model, so `read` gets only
 * its task. One whose files are gone is passed over, so that it does not hide the others.
 */
export async function readDriveStudies<F>(
  project: Project,
  read: (ofTask: Pick<Study, 'task'>) => Promise<F>,
) {
  const known = []
  for (const drive of project.drives().reverse())
    try {
      const study = readDriveStudy(project, drive.id)
      known.push({ drive, study, files: await read({ task: study.task }) })
    } catch (error) {
      if (!(explain(error) instanceof InputError)) throw error
    }
  return known
}

function keepDrive(
  service: AppService,
  { study, summary }: DrivePlan,
  playback: Playback,
  originId?: string,
): void {
  const { project } = service
  const from = [...project.studies(), ...project.drives()].find(({ id }) => id === originId)
  const measurements = measurementsOf(study)
  const text = Buffer.from(`${JSON.stringify(study)}\n`)
  project.addDrive({
    deviceId: measurements ? findDevice(project.devices(), measurements, from?.deviceId)?.id : from?.deviceId,
    name: study.name,
    studyFile: addDataFile(project.folder, 'drive.study.json', text).name,
    dataFiles: dataFilesOf(study).map(({ file }) => file),
    fittedTo: fittedFilesOf(study, from),
    playback,
    summary,
  })
  service.announceDevices()
}

export async function planDriveOf(
  service: AppService,
  { draft, realisation = 0, playback = {} }: Request<'planDrive'>,
  signal?: AbortSignal,
) {
  const { study, data } = await service.resolve(draft, signal)
  return planWith(service, { study, realisation, playback: parsePlayback(playback) }, data, signal)
}

export async function planWith(
  service: AppService,
  request: DriveRequest,
  data: StudyData,
  signal?: AbortSignal,
) {
  const plan = await service.jobs.run('planDrive', { ...request, data }, signal)
  return { ...request, plan, data, isOfSweep: request.study.sweep.length > 0 }
}

type Planned = Awaited<ReturnType<typeof planWith>>

/** Of the settings and the mask that a run's search picked. */
export async function planPickedDrive(
  service: AppService,
  runId: string,
  playback: Playback,
): Promise<Planned> {
  const picked = findPickedDrive(service.results(runId))
  if (!picked)
    throw new InputError(
      `Run ${runId} has no best drive, since it made no search and did not sweep the drive of a measured device. Use --table drive.`,
    )
  return planWith(service, { ...picked, playback }, await service.readRunData(runId))
}

export function driveExport(service: AppService, planned: Planned, originId?: string): Export {
  const { plan, playback, realisation, data, isOfSweep } = planned
  return waveformExport(`${plan.study.name} drive`, playback, async (file) => {
    await service.jobs.run('writeDrive', { study: plan.study, realisation, playback, data, file })
    try {
      keepDrive(service, plan, playback, originId)
    } catch (error) {
      return `The project could not keep this drive's study: ${explain(error).message}`
    }
    return isOfSweep ? 'The drive is that of the settings outside the sweep.' : undefined
  })
}
