// What a side worker does for the application, so that neither the window nor the main process has to wait.
import type { DataTable } from '../../core/data/table'
import { maskTableCsv } from '../../core/engine/mask-tables'
import { outlookOf } from '../../core/engine/outlook'
import { SeriesCache } from '../../core/engine/series-cache'
import { SingleMask } from '../../core/engine/single-mask'
import type { Figure } from '../../core/figures/figure'
import type { FigureSettings } from '../../core/figures/settings'
import { perMaskCsv } from '../../core/results/csv'
import type { MaskTable } from '../../core/results/mask-detail'
import type { Study } from '../../core/study/schema'
import type { figureFile } from './figure-file'
import { unzipProject, zipProject } from './zip'

/** `study` has the settings of one sweep point. */
export interface Training {
  study: Study
  realisation: number
  data?: DataTable
}

const generated = new SeriesCache()
const cacheFor = (data?: DataTable) => (data ? new SeriesCache(data) : generated)

function single({ study, realisation, data }: Training): SingleMask {
  return new SingleMask(study, cacheFor(data).seriesOf(study), realisation)
}

// The drawing libraries are large, so they are loaded on first use.
export const errands = {
  detail: (training: Training) => single(training).detail(),
  trace: (training: Training) => single(training).trace(),
  maskTable: (training: Training, table: MaskTable) => maskTableCsv(single(training), table),
  outlook: (study: Study, data: DataTable | undefined, workers: number) =>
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
