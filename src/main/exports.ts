// What can be written out of a project, the same for every host.
import { basename } from 'node:path'
import type { Request } from '../core/api'
import { dataFilesOf } from '../core/data/file-settings'
import { searchCsv, summaryCsv } from '../core/results/csv'
import { withValue } from '../core/study/paths'
import { figureOf, trainingOf } from './figures'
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
  return exportOf(
    `${titleOf(service, runId)}${wanted === 'summary' ? '' : ` ${wanted}`}`,
    'csv',
    async () => {
      if (wanted !== 'per-mask')
        return { bytes: Buffer.from((wanted === 'search' ? searchCsv : summaryCsv)(service.results(runId))) }
      const table = service.scores(runId)
      return { bytes: await service.side.ask('perMaskCsv', table.columns, table.rows()) }
    },
  )
}

export function figureExport(
  service: AppService,
  { source, settings, format, dpi }: Request<'exportFigure'>,
): Export {
  return exportOf('runId' in source ? titleOf(service, source.runId) : source.kind, format, async () => {
    const { figure } = await figureOf(service, source, settings)
    return service.side.ask('figureFile', figure, settings, format, dpi)
  })
}

export function maskTableExport(service: AppService, request: Request<'exportMaskTable'>): Export {
  const { table, point, realisation } = request
  return exportOf(`${table} point ${point} mask ${realisation}`, 'csv', async () => ({
    bytes: await service.side.ask('maskTable', trainingOf(service, request), table),
  }))
}

export function driveExport(service: AppService, { draft }: Request<'exportDrive'>): Export {
  const { study, data } = service.resolve(draft)
  const warning = study.sweep.length > 0 ? 'The drive is that of the settings outside the sweep.' : undefined
  return exportOf(`${study.name} drive`, 'csv', async () => ({
    bytes: await service.side.ask('drive', { study, realisation: 0, data }),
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
    bytes: await service.side.ask(
      'zipProject',
      folder,
      named.flatMap((study) => dataFilesOf(study).map(({ file }) => file)),
    ),
  }))
}

export function reportExport(service: AppService, { isQuick }: Request<'exportReport'>): Export {
  return exportOf('Replication report', 'html', async () => ({
    bytes: Buffer.from(await projectReport(service, isQuick)),
  }))
}
