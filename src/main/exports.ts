// What can be written out of a project, the same for every host.
import { basename } from 'node:path'
import type { Request } from '../core/api'
import { withValue } from '../core/base'
import { dataFilesOf } from '../core/data/file-settings'
import { drawPage, pageOf } from '../core/figures/page'
import { searchCsv, summaryCsv } from '../core/results/csv'
import { figureInputsOf, prepareMask } from './figures'
import { portableName } from './files'
import { projectReport } from './replication'
import type { AppService } from './service'

export interface Contents {
  bytes: Uint8Array
  warning?: string
}

/** Nothing is made until the user has chosen a place for it. */
export interface Export {
  name: string
  make(): Promise<Contents>
}

function exportOf(title: string, extension: string, make: () => Contents | Promise<Contents>): Export {
  return { name: `${portableName(title)}.${extension}`, make: async () => make() }
}

const titleOf = (service: AppService, runId: string) => service.runInfo(runId).study.name

export function csvExport(
  service: AppService,
  { runId, table: wanted = 'summary' }: Request<'exportCsv'>,
): Export {
  const suffix = wanted === 'summary' ? '' : ` ${wanted}`
  return exportOf(titleOf(service, runId) + suffix, 'csv', async () => {
    if (wanted !== 'per-mask')
      return { bytes: Buffer.from((wanted === 'search' ? searchCsv : summaryCsv)(service.results(runId))) }
    const table = service.scores(runId)
    return { bytes: await service.jobs.run('perMaskCsv', { columns: table.columns, rows: table.rows() }) }
  })
}

export function figureExport(
  service: AppService,
  { source, settings, format, dpi }: Request<'exportFigure'>,
): Export {
  return exportOf('runId' in source ? titleOf(service, source.runId) : source.kind, format, async () => {
    const page = pageOf({ source, settings })
    const { figure } = await drawPage(page, figureInputsOf(service))
    return service.jobs.run('figureFile', { figure, settings: page.settings, format, dpi })
  })
}

export function maskTableExport(service: AppService, request: Request<'exportMaskTable'>): Export {
  const { table, point, realisation } = request
  return exportOf(`${table} point ${point} mask ${realisation}`, 'csv', async () => ({
    bytes: await service.jobs.run('maskTableCsv', { ...(await prepareMask(service, request)), table }),
  }))
}

export async function driveExport(service: AppService, { draft }: Request<'exportDrive'>): Promise<Export> {
  const { study, data } = await service.resolve(draft)
  const warning = study.sweep.length > 0 ? 'The drive is that of the settings outside the sweep.' : undefined
  return exportOf(`${study.name} drive`, 'csv', async () => ({
    bytes: await service.jobs.run('driveCsv', { study, realisation: 0, data }),
    warning,
  }))
}

export function studyExport({ project }: AppService, { studyId }: Request<'exportStudy'>): Export {
  const { draft } = project.study(studyId)
  return exportOf(typeof draft.name === 'string' ? draft.name : 'study', 'json', () => {
    const named = dataFilesOf(draft)
    const portable = named.reduce(
      (at, { section, file }) => withValue(at, `${section}.file`, basename(file)),
      draft,
    )
    const names = [...new Set(named.map(({ file }) => basename(file)))].join(' and ')
    const warning = names ? `The study reads ${names}. Put a copy beside it.` : undefined
    return { bytes: Buffer.from(`${JSON.stringify(portable, null, 2)}\n`), warning }
  })
}

export function projectExport(service: AppService): Export {
  const { name, folder, studies, runs } = service.view()
  const named = [...studies.map(({ draft }) => draft), ...runs.map(({ study }) => study)]
  return exportOf(name, 'zip', async () => ({
    bytes: await service.jobs.run('zipProject', {
      folder,
      dataFiles: named.flatMap((study) => dataFilesOf(study).map(({ file }) => file)),
    }),
  }))
}

export function reportExport(service: AppService, { isQuick }: Request<'exportReport'>): Export {
  return exportOf('Replication report', 'html', async () => ({
    bytes: Buffer.from(await projectReport(service, isQuick)),
  }))
}
