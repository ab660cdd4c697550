// The tables, drives and studies that can be written out of a project, the same for every host.
import { version } from '../../package.json'
import type { Request } from '../core/api'
import { formatList, InputError } from '../core/base'
import { buildModel } from '../core/devices/registry'
import { pageOf } from '../core/figures/document'
import { drawPage } from '../core/figures/page'
import { settingsFor } from '../core/figures/sources'
import { describeDrive, findBestDrive } from '../core/results/best-drive'
import { minorLoopCsv } from '../core/results/csv'
import { devicePageHtml } from '../core/results/device-page-html'
import { gatherDevicePage } from './device-page'
import { type Export, exportOf } from './export-item'
import { figureInputsOf, prepareMask } from './figures'
import { writeContents } from './files'
import { filesReadBy } from './project/destination'
import { portableStudy } from './project/study-file'
import { projectReport } from './replication'
import type { AppService } from './service'

const titleOf = (service: AppService, runId: string) => service.runInfo(runId).study.name

const askForCopies = (dataFiles: string[]) =>
  dataFiles.length > 0 ? `The study reads ${formatList(dataFiles)}. Put a copy beside it.` : undefined

export function csvExport(
  service: AppService,
  { runId, table: wanted = 'summary', withStudy }: Request<'exportCsv'>,
): Export {
  const study = withStudy ? portableStudy(service.runInfo(runId).study) : undefined
  const suffix = wanted === 'summary' ? '' : ` ${wanted}`
  const item = exportOf(titleOf(service, runId) + suffix, 'csv', async (file) => {
    const scores = service.scores(runId)
    await service.jobs.run('writeRunTable', { study: scores.study, rows: scores.rows(), table: wanted, file })
    return askForCopies(study?.dataFiles ?? [])
  })
  return { ...item, study: study?.text }
}

export function maskTableExport(service: AppService, request: Request<'exportMaskTable'>): Export {
  const { table, point, realisation } = request
  return exportOf(`${table} point ${point} mask ${realisation}`, 'csv', async (file) =>
    service.jobs.run('writeMaskTable', { ...(await prepareMask(service, request)), table, file }),
  )
}

export async function driveExport(service: AppService, { draft }: Request<'exportDrive'>): Promise<Export> {
  const { study, data } = await service.resolve(draft)
  return exportOf(`${study.name} drive`, 'csv', async (file) => {
    await service.jobs.run('writeDrive', { study, realisation: 0, data, file })
    if (study.sweep.length === 0) return undefined
    return `The drive is that of the settings outside the sweep. It spans ${await service.jobs.run('describeDriveRange', { study, data })}.`
  })
}

export function bestDriveExport(service: AppService, runId: string): Export {
  const results = service.results(runId)
  const study = findBestDrive(results)?.study
  if (!study)
    throw new InputError(
      `Run ${runId} has no best drive, since it did not sweep the drive of a measured device. Use --table drive.`,
    )
  return exportOf(`${study.name} drive`, 'csv', async (file) => {
    const request = { study, realisation: 0, data: await service.readRunData(runId) }
    await service.jobs.run('writeDrive', { ...request, file })
    return `The drive has ${describeDrive(study)}. It spans ${await service.jobs.run('describeDriveRange', request)}.`
  })
}

export async function minorLoopExport(
  service: AppService,
  { draft }: Request<'exportMinorLoops'>,
): Promise<Export> {
  const { study } = await service.resolve(draft)
  const range = buildModel(study.device)?.measurement?.driveRange
  if (!range) throw new InputError('Only a measured device has minor loops to settle. Choose a study of one.')
  return exportOf(`${study.name} minor loops`, 'csv', async (file) =>
    writeContents(file, minorLoopCsv(range)),
  )
}

export function devicePageExport(service: AppService, { runId }: Request<'exportDevicePage'>): Export {
  return exportOf(`${titleOf(service, runId)} summary`, 'html', async (file) => {
    const page = await gatherDevicePage(service, runId)
    const source = { kind: 'fit' as const, draft: page.draft }
    const settings = settingsFor(source, {})
    const { figure } = await drawPage(pageOf({ source, settings }), figureInputsOf(service))
    const svg = await service.jobs.run('inlineSvg', { figure, settings, id: 'fit' })
    writeContents(file, devicePageHtml(page, { svg, caption: figure.caption }, version))
  })
}

export function studyExport({ project }: AppService, { studyId }: Request<'exportStudy'>): Export {
  const { draft } = project.study(studyId)
  return exportOf(typeof draft.name === 'string' ? draft.name : 'study', 'json', async (target) => {
    const { text, dataFiles } = portableStudy(draft)
    writeContents(target, text)
    return askForCopies(dataFiles)
  })
}

export function projectExport({ project, jobs }: AppService): Export {
  return exportOf(project.name, 'zip', (file) =>
    jobs.run('writeZip', { folder: project.folder, dataFiles: filesReadBy(project), file }),
  )
}

export function reportExport(service: AppService, { isQuick }: Request<'exportReport'>): Export {
  return exportOf('Replication report', 'html', async (file) =>
    writeContents(file, await projectReport(service, isQuick)),
  )
}
