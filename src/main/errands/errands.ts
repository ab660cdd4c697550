// What a side worker does for the application, so that neither the window nor the main process has to wait.
import type { StudyData } from '../../core/data/file-settings'
import { driveCsv, maskTableCsv } from '../../core/engine/mask-tables'
import { outlookOf } from '../../core/engine/outlook'
import { SeriesCache } from '../../core/engine/series-cache'
import { SingleMask } from '../../core/engine/single-mask'
import { traceOf } from '../../core/engine/trace'
import type { Figure } from '../../core/figures/figure'
import type { FigureSettings } from '../../core/figures/settings'
import { loopReport } from '../../core/loops/report'
import { perMaskCsv } from '../../core/results/csv'
import type { MaskTable } from '../../core/results/mask-detail'
import type { Study } from '../../core/study/schema'
import type { previewFile } from './data'
import type { figureFile } from './figure-file'
import { unzipProject, zipProject } from './zip'

/** `study` has the settings of one sweep point. */
export interface Training {
  study: Study
  realisation: number
  data?: StudyData
}

const generated = new SeriesCache()
const cacheFor = (data?: StudyData) => (data?.task || data?.device ? new SeriesCache(data) : generated)

function single({ study, realisation, data }: Training): SingleMask {
  return new SingleMask(study, cacheFor(data).seriesOf(study), realisation)
}

// The libraries that draw and read files are large, so they are loaded on first use.
export const errands = {
  detail: (training: Training) => single(training).detail(),
  trace: ({ study, realisation, data }: Training) =>
    traceOf(study, cacheFor(data).seriesOf(study), realisation),
  drive: ({ study, realisation, data }: Training) =>
    driveCsv(study, cacheFor(data).seriesOf(study), realisation).bytes(),
  preview: async (...args: Parameters<typeof previewFile>) => (await import('./data')).previewFile(...args),
  loopReport,
  maskTable: (training: Training, table: MaskTable) => maskTableCsv(single(training), table),
  outlook: (study: Study, data: StudyData | undefined, workers: number) =>
    outlookOf(study, cacheFor(data), workers),
  perMaskCsv,
  figureFile: async (...args: Parameters<typeof figureFile>) =>
    (await import('./figure-file')).figureFile(...args),
  inlineSvg: async (figure: Figure, settings: FigureSettings, id: string) =>
    (await import('./svg')).drawingOf(figure, settings, id).svg,
  zipProject,
  unzipProject,
}

export type Errands = typeof errands
