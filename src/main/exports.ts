// What can be written out of a project, the same for every host.
import { basename } from 'node:path'
import type { Request } from '../core/api'
import { withValue } from '../core/base'
import { dataFilesOf } from '../core/data/file-settings'
import { drawPage, pageOf } from '../core/figures/page'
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
  const warning = study.sweep.length > 0 ? 'The drive is that of the settings outside the sweep.' : undefined
  return exportOf(`${study.name} drive`, 'csv', async (file) => {
    await service.jobs.run('writeDrive', { study, realisation: 0, data, file })
    return warning
  })
}

export function studyExport({ project }: AppService, { studyId }: Request<'exportStudy'>): Export {
  const { draft } = project.study(studyId)
  return exportOf(typeof draft.name === 'string' ? draft.name : 'study', 'json', async (target) => {
    const named = dataFilesOf(draft)
    const portable = named.reduce(
      (at, { section, file }) => withValue(at, `${section}.file`, basename(file)),
      draft,
    )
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
