// The page of a device, and the comparison of one recording, as files.
import { version } from '../../../package.json'
import type { RecordingView, Request } from '../../core/api'
import { InputError } from '../../core/base'
import { pageOf } from '../../core/figures/document'
import { drawPage } from '../../core/figures/page'
import { type FigureSource, settingsFor } from '../../core/figures/sources'
import { comparisonCsv } from '../../core/laboratory/comparison'
import { comparisonHtml, type ComparisonReport } from '../../core/laboratory/comparison-html'
import { devicePageHtml } from '../../core/laboratory/device-page-html'
import { writeMethods } from '../../core/results/methods/methods'
import { type Export, exportInFormats, exportOf } from '../export-item'
import { figureInputsOf } from '../figures'
import { writeContents } from '../files'
import { loadWarnings } from '../runs/run-warnings'
import type { AppService } from '../service'
import { findPageSubject, gatherDevicePage } from './device-page'
import { loadRecording } from './recordings'

async function drawInline(service: AppService, source: FigureSource, id: string) {
  const settings = settingsFor(source, {})
  const { figure } = await drawPage(pageOf({ source, settings }), figureInputsOf(service))
  return { svg: await service.jobs.run('inlineSvg', { figure, settings, id }), caption: figure.caption }
}

async function reportRecording(
  service: AppService,
  runId: string,
  comparison: RecordingView,
): Promise<ComparisonReport> {
  const info = service.runInfo(runId)
  const { done, total } = service.scores(runId)
  return {
    name: info.study.name,
    comparison,
    warnings: (await loadWarnings(service, runId)).map(({ message }) => message),
    methods: writeMethods([{ ...info, done, total }]),
    figure: comparison.waveform && (await drawInline(service, { kind: 'recording', runId }, `run-${runId}`)),
  }
}

export function comparisonExport(
  service: AppService,
  { runId, format }: Request<'exportComparison'>,
): Export {
  return exportInFormats(
    service.runInfo(runId).study.name,
    format,
    ['html', 'csv'],
    (ending) => async (file) => {
      const comparison = await loadRecording(service, runId)
      if (!comparison) throw new InputError(`Run ${runId} scores no recording of an exported drive.`)
      if (ending === 'csv') writeContents(file, comparisonCsv(comparison))
      else writeContents(file, comparisonHtml(await reportRecording(service, runId, comparison)))
    },
  )
}

export function devicePageExport(service: AppService, request: Request<'exportDevicePage'>): Export {
  const { name, recordingIds } = findPageSubject(service, request)
  return exportOf(`${name} summary`, 'html', async (file) => {
    const page = await gatherDevicePage(service, request)
    const recordings: ComparisonReport[] = []
    for (const runId of recordingIds) {
      const comparison = await loadRecording(service, runId)
      if (comparison) recordings.push(await reportRecording(service, runId, comparison))
    }
    const fit = page.hasFit ? await drawInline(service, { kind: 'fit', draft: page.draft }, 'fit') : undefined
    writeContents(file, devicePageHtml(page, fit, recordings, version))
  })
}
