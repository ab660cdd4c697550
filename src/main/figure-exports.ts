// What can be written out of a figure: itself, its numbers, its methods and its report.
import { version } from '../../package.json'
import type { Request } from '../core/api'
import { formatCount, formatList, InputError } from '../core/base'
import { describeBestPoint } from '../core/figures/best-point'
import { type FigurePage, runIdsOn } from '../core/figures/document'
import { withoutControls } from '../core/figures/drawing/text'
import { drawPage } from '../core/figures/page'
import { listPageNumbers } from '../core/figures/page-numbers'
import { figureFormats, type FigureView, runIdsOf } from '../core/figures/sources'
import { csvPieces } from '../core/results/csv'
import { type Methods, type MethodsFormat, methodsFormats } from '../core/results/methods/formats'
import { writeMethods } from '../core/results/methods/methods'
import { repeatCommand } from '../core/results/shell-command'
import { runReportHtml } from '../core/results/report-html'
import { settingsOf, type Study } from '../core/study/schema'
import { axesOf } from '../core/study/sweep'
import { type Export, exportInFormats, exportOf } from './export-item'
import { figureInputsOf } from './figures'
import { writeContents } from './files'
import type { Provenance } from './jobs/figure-file'
import { loadRecording } from './laboratory/recordings'
import { portableDraft, portableStudy } from './project/study-file'
import { loadWarnings } from './runs/run-warnings'
import { AppService } from './service'

type OfFigure = Pick<Request<'figure'>, 'figure' | 'title'>

function titleOf(service: AppService, { figure, title }: OfFigure): string {
  const runIds = runIdsOn(figure)
  return title || (runIds.length === 1 ? service.runInfo(runIds[0]).study.name : 'Figure')
}

type Origin = { study: Study; appVersion: string }

async function traceProvenance(service: AppService, request: OfFigure): Promise<Provenance> {
  const origins: Origin[] = runIdsOn(request.figure).map((runId) => service.runInfo(runId))
  for (const { source } of request.figure.panels)
    if ('draft' in source)
      origins.push({ study: (await service.resolve(source.draft)).study, appVersion: version })
  return provenanceOf(titleOf(service, request), origins)
}

/** The studies behind a figure. Notes stay out, since a figure is sent to others. */
export function provenanceOf(title: string, origins: Origin[]): Provenance {
  const listed = (values: unknown[]) => [...new Set(values)].join(', ')
  const studies = origins.map(({ study }) => portableDraft({ name: study.name, ...settingsOf(study) }))
  const seedsOf = (study: Study) =>
    axesOf(study).find(({ parameter }) => parameter === 'seed')?.values ?? study.seed
  return {
    Title: withoutControls(title),
    Software: `Hysteresis Lab ${version}`,
    Version: withoutControls(listed(origins.map(({ appVersion }) => appVersion))),
    Seed: listed(origins.flatMap(({ study }) => seedsOf(study))),
    Study: withoutControls(JSON.stringify(studies.length === 1 ? studies[0] : studies)),
  }
}

function warnOfUnfinished(service: AppService, page: FigurePage): string[] {
  return runIdsOn(page).flatMap((runId) => {
    const [{ study }, { done, total }] = [service.runInfo(runId), service.scores(runId)]
    return done < total
      ? [`"${study.name}" has only ${formatCount(done)} of its ${formatCount(total)} trainings so far.`]
      : []
  })
}

const joined = (warnings: (string | undefined)[]) => warnings.filter(Boolean).join(' ') || undefined

export async function renderFigure(service: AppService, request: Request<'exportFigure'>) {
  const { figure: page, format, dpi } = request
  const { figure } = await drawPage(page, figureInputsOf(service))
  const unfinished = warnOfUnfinished(service, page)
  const provenance = await traceProvenance(service, request)
  const { bytes, warnings } = await service.jobs.run('figureFile', {
    figure,
    settings: page.settings,
    format,
    dpi,
    provenance,
  })
  return { bytes, warning: joined([...unfinished, ...warnings]) }
}

export function figureExport(service: AppService, request: Request<'exportFigure'>): Export {
  return exportInFormats(
    titleOf(service, request),
    request.format,
    figureFormats,
    (format) => async (file) => {
      const { bytes, warning } = await renderFigure(service, { ...request, format })
      writeContents(file, bytes)
      return warning
    },
  )
}

export function figureNumbersExport(service: AppService, request: OfFigure): Export {
  return exportOf(`${titleOf(service, request)} numbers`, 'csv', async (file) => {
    writeContents(file, csvPieces(await listPageNumbers(request.figure, figureInputsOf(service))))
    return joined(warnOfUnfinished(service, request.figure))
  })
}

/** Each run of a page, with what the figure calls it, such as "(a)" or "(b), M = 100". */
function nameRunsOn(page: FigurePage, { panels }: FigureView): { runId: string; name: string }[] {
  const places = page.panels.flatMap(({ source }, p) => {
    const runIds = runIdsOf(source)
    const { letters, legend } = panels[p]
    return runIds.map((runId) => {
      const curve = runIds.length > 1 && legend.find(({ key }) => key === runId)?.name
      return { runId, name: [page.panels.length > 1 && letters, curve].filter(Boolean).join(' ') }
    })
  })
  return runIdsOn(page).map((runId) => ({
    runId,
    name: formatList(places.filter((place) => place.runId === runId).map(({ name }) => name)),
  }))
}

async function writeUp(service: AppService, page: FigurePage, signal?: AbortSignal) {
  if (runIdsOn(page).length === 0)
    throw new InputError('Methods describe a run, and this figure shows none. Add a run to it.')
  const view = await drawPage(page, figureInputsOf(service, signal))
  const runs = nameRunsOn(page, view).map(({ runId, name }) => {
    const { done, total } = service.scores(runId)
    return { ...service.runInfo(runId), name, done, total }
  })
  return { view, runs, methods: writeMethods(runs) }
}

export async function gatherMethods(
  service: AppService,
  page: FigurePage,
  signal?: AbortSignal,
): Promise<Methods> {
  return (await writeUp(service, page, signal)).methods
}

export function methodsExport(service: AppService, request: Request<'exportMethods'>): Export {
  const formats = Object.keys(methodsFormats) as MethodsFormat[]
  return exportInFormats(
    `${titleOf(service, request)} methods`,
    request.format,
    formats,
    (format) => async (file) =>
      writeContents(file, methodsFormats[format](await gatherMethods(service, request.figure))),
  )
}

export function figureReportExport(service: AppService, request: OfFigure): Export {
  const [title, page] = [titleOf(service, request), request.figure]
  return exportOf(`${title} report`, 'html', async (file) => {
    const {
      view: { figure },
      runs,
      methods,
    } = await writeUp(service, page)
    const [scores, warnings] = [[] as string[], warnOfUnfinished(service, page)]
    for (const { id, name, error } of runs) {
      const headed = (text: string) => (runs.length > 1 ? `${name} ${text}` : text)
      const { settings } = page.panels.find(({ source }) => runIdsOf(source).includes(id))!
      // A report needs only the scores, and is written even if a recording's file is gone.
      const comparison = await loadRecording(service, id).catch(() => undefined)
      if (comparison) scores.push(headed(comparison.verdict))
      warnings.push(...(comparison?.doubts ?? []).map(headed))
      scores.push(...describeBestPoint(service.results(id), settings).map(headed))
      warnings.push(
        ...[error ?? [], (await loadWarnings(service, id)).map(({ message }) => message)].flat().map(headed),
      )
    }
    const svg = await service.jobs.run('inlineSvg', { figure, settings: page.settings, id: 'figure' })
    const repeats = runs.map(({ id, name, study }) => {
      const { text, dataFiles } = portableStudy({ name: study.name, ...settingsOf(study) })
      return {
        name: `${name} ${study.name}`.trim(),
        commands: repeatCommand(service.project.folder, 'run', id),
        study: text,
        dataFiles,
      }
    })
    const findings = [...scores, ...(figure.findings ?? [])]
    writeContents(
      file,
      runReportHtml({
        title,
        figure: { svg, caption: figure.caption },
        findings,
        warnings,
        methods,
        runs: repeats,
      }),
    )
  })
}
