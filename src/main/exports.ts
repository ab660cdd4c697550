// The tables and studies that can be written out of a project, the same for every host.
import type { Request } from '../core/api'
import { formatList, InputError } from '../core/base'
import { buildModel } from '../core/devices/registry'
import { minorLoopCsv } from '../core/results/csv'
import { type Export, exportOf } from './export-item'
import { prepareMask } from './figures'
import { writeContents } from './files'
import { describeDamage } from './project/damage'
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

export function studyExport({ project }: AppService, { studyId }: Request<'exportStudy'>): Export {
  const { draft } = project.study(studyId)
  return exportOf(typeof draft.name === 'string' ? draft.name : 'study', 'json', async (target) => {
    const { text, dataFiles } = portableStudy(draft)
    writeContents(target, text)
    return askForCopies(dataFiles)
  })
}

export function projectExport({ project, jobs }: AppService): Export {
  return exportOf(project.name, 'zip', async (file) => {
    const { folder } = project
    const { damagedData } = await jobs.run('writeZip', { folder, dataFiles: filesReadBy(project), file })
    return describeDamage(folder, damagedData)
  })
}

export function reportExport(service: AppService, { isQuick }: Request<'exportReport'>): Export {
  return exportOf('Replication report', 'html', async (file) =>
    writeContents(file, await projectReport(service, isQuick)),
  )
}
