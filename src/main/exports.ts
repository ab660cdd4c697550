// What can be written out of a project, the same for every host.
import { basename } from 'node:path'
import { version } from '../../package.json'
import type { Request } from '../core/api'
import { InputError, withValue } from '../core/base'
import { dataFilesOf } from '../core/data/file-settings'
import { buildModel } from '../core/devices/registry'
import { drawPage, pageOf } from '../core/figures/page'
import { settingsFor } from '../core/figures/sources'
import { describeDrive, findBestDrive } from '../core/results/best-drive'
import { minorLoopCsv } from '../core/results/csv'
import { devicePageHtml } from '../core/results/device-page-html'
import { gatherDevicePage } from './device-page'
import { figureInputsOf, prepareMask } from './figures'
import { type Filler, portableName, writeContents } from './files'
import { filesReadBy } from './project/destination'
import { projectReport } from './replication'
import type { AppService } from './service'

/** Nothing is made until the user has chosen a place for it. */
export interface Export {
  name: string
  /** Gives a warning about the file, if there is one. */
  fill: Filler<string | void>
}

function exportOf(title: string, extension: string, fill: Export['fill']): Export {
  return { name: `${portableName(title)}.${extension}`, fill }
}

const titleOf = (service: AppService, runId: string) => service.runInfo(runId).study.name

export function csvExport(
  service: AppService,
  { runId, table: wanted = 'summary' }: Request<'exportCsv'>,
): Export {
  const suffix = wanted === 'summary' ? '' : ` ${wanted}`
  return exportOf(titleOf(service, runId) + suffix, 'csv', (file) => {
    const scores = service.scores(runId)
    return service.jobs.run('writeRunTable', {
      study: scores.study,
      rows: scores.rows(),
      table: wanted,
      file,
    })
  })
}

export async function renderFigure(
  service: AppService,
  { source, settings, format, dpi }: Request<'exportFigure'>,
) {
  const page = pageOf({ source, settings })
  const { figure } = await drawPage(page, figureInputsOf(service))
  return service.jobs.run('figureFile', { figure, settings: page.settings, format, dpi })
}

export function figureExport(service: AppService, request: Request<'exportFigure'>): Export {
  const { source, format } = request
  return exportOf('runId' in source ? titleOf(service, source.runId) : source.kind, format, async (file) => {
    const { bytes, warning } = await renderFigure(service, request)
    writeContents(file, bytes)
    return warning
  })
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
    const named = dataFilesOf(draft)
    const portable = named.reduce((at, { path, file }) => withValue(at, path, basename(file)), draft)
    const names = [...new Set(named.map(({ file }) => basename(file)))].join(' and ')
    writeContents(target, `${JSON.stringify(portable, null, 2)}\n`)
    return names ? `The study reads ${names}. Put a copy beside it.` : undefined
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
