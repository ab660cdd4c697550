// Work that may take long, and so runs in a worker. Each job takes one request and gives plain data.
import type { Estimate } from '../../core/api'
import { limits } from '../../core/base'
import { hasTables, requireTable, type StudyData } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import { estimateRunTime } from '../../core/engine/estimate'
import { ScoreTable } from '../../core/engine/score-table'
import { SeriesCache } from '../../core/engine/series-cache'
import { SingleMask } from '../../core/engine/single-mask'
import { traceDevice } from '../../core/engine/trace'
import type { Figure } from '../../core/figures/figure'
import type { FigureFormat } from '../../core/figures/sources'
import type { LoopSettings } from '../../core/fitting/from-table'
import { loopReport } from '../../core/fitting/report'
import { findWarnings } from '../../core/results/checks/checks'
import { perMaskCsv } from '../../core/results/csv'
import type { MaskTable } from '../../core/results/mask-table-titles'
import { driveCsv, maskTableCsv } from '../../core/results/mask-tables'
import type { PageSettings } from '../../core/study/figure-settings'
import { resolveStudy } from '../../core/study/resolve'
import type { Study, StudyDraft } from '../../core/study/schema'
import { readInput } from '../files'
import { addDataFile } from '../project/data-store'
import { unzipProject, zipProject } from './zip'

interface StudyRequest {
  study: Study
  data?: StudyData
}

/** `study` has the settings of one sweep point. */
export interface MaskRequest extends StudyRequest {
  realisation: number
}

interface FigureRequest {
  figure: Figure
  settings: PageSettings
}

type FileRequest = FigureRequest & { format: FigureFormat; dpi: number }

const generated = new SeriesCache()
let fromFiles = generated

/** Series are kept from job to job, since a form asks again at every edit. */
function cacheFor(data?: StudyData): SeriesCache {
  if (!hasTables(data)) return generated
  return (fromFiles = fromFiles.data === data ? fromFiles : new SeriesCache(data))
}

function singleMask({ study, realisation, data }: MaskRequest): SingleMask {
  return new SingleMask(study, cacheFor(data).load(study), realisation)
}

// The libraries that draw and read files are large, so they are loaded on first use.
export const jobs = {
  addDataFile: ({ folder, name, bytes }: { folder: string; name: string; bytes: Uint8Array }) =>
    addDataFile(folder, name, bytes),
  readData: async ({ path, settings }: { path: string; settings: ImportSettings }) =>
    (await import('./read-data')).readData(path, settings),
  resolveStudy: ({ draft, data }: { draft: StudyDraft; data: StudyData }) => resolveStudy(draft, data),
  fitLoop: ({ device, data }: { device: LoopSettings; data: StudyData }) =>
    loopReport(device, requireTable(data.device, 'device.file')),

  estimate({ study, data, workers }: StudyRequest & { workers: number }): Estimate {
    const [table, series] = [new ScoreTable(study), cacheFor(data)]
    const warnings = findWarnings({ study, series, isBeingEdited: true })
    const seconds = estimateRunTime(table, series) / workers
    return { trainings: table.total, seconds, warnings, warning: warnings[0]?.message }
  },
  checkRun({ study, data, rows }: StudyRequest & { rows?: Float64Array }) {
    const scores = rows && new ScoreTable(study)
    if (rows) scores?.add(rows)
    return findWarnings({ study, series: cacheFor(data), scores })
  },

  evaluateMask: (request: MaskRequest) => singleMask(request).evaluate(),
  traceDevice: ({ study, realisation, data }: MaskRequest) =>
    traceDevice(study, cacheFor(data).load(study), realisation),
  driveCsv: ({ study, realisation, data }: MaskRequest) =>
    driveCsv(study, cacheFor(data).load(study), realisation).bytes(),
  maskTableCsv: (request: MaskRequest & { table: MaskTable }) =>
    maskTableCsv(singleMask(request), request.table),
  perMaskCsv: ({ columns, rows }: { columns: string[]; rows: Float64Array }) => perMaskCsv(columns, rows),

  figureFile: async ({ figure, settings, format, dpi }: FileRequest) =>
    (await import('./figure-file')).figureFile(figure, settings, format, dpi),
  inlineSvg: async ({ figure, settings, id }: FigureRequest & { id: string }) =>
    (await import('./svg')).drawSvg(figure, settings, id).svg,

  zipProject: ({ folder, dataFiles }: { folder: string; dataFiles: string[] }) =>
    zipProject(folder, dataFiles),
  unzipProject: ({ file, folder }: { file: string; folder: string }) =>
    unzipProject(file, readInput(file, limits.zipBytes), folder),
}

export type JobName = keyof typeof jobs
export type JobRequest<N extends JobName> = Parameters<(typeof jobs)[N]>[0]
export type JobResult<N extends JobName> = Awaited<ReturnType<(typeof jobs)[N]>>
