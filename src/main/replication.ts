import { version } from '../../package.json'
import type { Replication, RunInfo } from '../core/api'
import { InputError } from '../core/base'
import { pageOf, pageSchema, runIdsOn } from '../core/figures/document'
import { drawPage } from '../core/figures/page'
import { figure5Of, FIGURE_5 } from '../core/figures/paper-figures'
import type { Evidence } from '../core/replication/claim'
import { judgeClaims, type Report, reportHtml } from '../core/replication/report'
import { type ReplicationId, replicationStudies } from '../core/replication/studies'
import { resolveStudy } from '../core/study/resolve'
import { hasSameSettings, type StudyDraft } from '../core/study/schema'
import { figureInputsOf } from './figures'
import type { ActiveRun } from './runs/active-run'
import type { AppService } from './service'

interface Part {
  id: ReplicationId
  draft: StudyDraft
  name: string
  run?: RunInfo
}

/** Each study, with a run that this release made of exactly its settings. */
export function replicationParts(service: AppService, isQuick: boolean): Part[] {
  const runs = service.hasProject
    ? service.view().runs.filter(({ appVersion }) => appVersion === version)
    : []
  return replicationStudies(isQuick).map(({ id, draft }) => {
    const study = resolveStudy(draft)
    const same = runs.filter((run) => hasSameSettings(run.study, study))
    return { id, draft, name: study.name, run: same.find(({ state }) => state === 'finished') ?? same.at(0) }
  })
}

/** Starts or resumes a part that has no finished run. */
export async function startPart(service: AppService, { draft, run }: Part): Promise<ActiveRun> {
  return run ? service.resumeRun(run.id) : service.runDraft(draft, resolveStudy(draft))
}

function gatherEvidence(service: AppService, parts: Part[]): Evidence | undefined {
  if (parts.some(({ run }) => run?.state !== 'finished')) return undefined
  return Object.fromEntries(parts.map(({ id, run }) => [id, service.results(run!.id)])) as Evidence
}

export function judgeReplication(service: AppService, isQuick: boolean): Replication {
  const parts = replicationParts(service, isQuick)
  const evidence = gatherEvidence(service, parts)
  return { studies: parts.map(({ name, run }) => ({ name, run })), claims: evidence && judgeClaims(evidence) }
}

/** Adds the paper's Fig. 5 to the project, unless a figure of these two runs is there, or was deleted. */
export function keepFigure5(service: AppService, isQuick: boolean): void {
  const parts = replicationParts(service, isQuick)
  const runIds = FIGURE_5.presets.flatMap((preset) => parts.find(({ id }) => id === preset.id)?.run?.id ?? [])
  const isKept = service.project.figures().some((saved) => {
    const page = pageSchema.safeParse(saved).data
    return page && runIdsOn(page).join() === runIds.join()
  })
  if (!isKept)
    service.project.saveFigure({ ...figure5Of(runIds), name: `${FIGURE_5.name}${isQuick ? ' (quick)' : ''}` })
}

/** The figures of the report. Their panels have the ids of the studies in place of those of runs. */
function listReportPages(isQuick: boolean) {
  const studies = replicationStudies(isQuick)
  const joined = studies.filter(({ id }) => FIGURE_5.presets.some((preset) => preset.id === id))
  return studies.flatMap((study) => {
    const { id, draft } = study
    if (joined.includes(study)) {
      const page = figure5Of(joined.map((part) => part.id))
      return study === joined[0]
        ? [{ name: `${FIGURE_5.id}: ${FIGURE_5.description}`, page, studies: joined }]
        : []
    }
    const { name, figure: settings } = resolveStudy(draft)
    const page = pageOf({ source: { kind: 'run', runId: id }, settings })
    return [{ name: id.startsWith('fig') ? `${id}: ${name}` : name, page, studies: [study] }]
  })
}

export async function writeReport(
  service: AppService,
  evidence: Evidence,
  isQuick: boolean,
): Promise<string> {
  const inputs = { ...figureInputsOf(service), results: (id: string) => evidence[id as ReplicationId] }
  const figures: Report['figures'] = []
  // One after another, so that a single worker loads the drawing library.
  for (const { name, page, studies } of listReportPages(isQuick)) {
    const { figure } = await drawPage(page, inputs)
    const svg = await service.jobs.run('inlineSvg', { figure, settings: page.settings, id: studies[0].id })
    figures.push({ name, caption: figure.caption, svg, studies })
  }
  return reportHtml({ claims: judgeClaims(evidence), isQuick, appVersion: version, figures })
}

export function projectReport(service: AppService, isQuick: boolean): Promise<string> {
  const evidence = gatherEvidence(service, replicationParts(service, isQuick))
  if (!evidence) throw new InputError('The replication has not finished. Run it first.')
  return writeReport(service, evidence, isQuick)
}
