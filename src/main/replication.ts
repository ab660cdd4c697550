import { version } from '../../package.json'
import type { Replication, RunInfo } from '../core/api'
import { InputError } from '../core/base'
import { withPanelTitles } from '../core/figures/page'
import { runFigure } from '../core/figures/run-figure'
import type { Evidence } from '../core/replication/claim'
import { judgeClaims, reportHtml, type Report } from '../core/replication/report'
import { replicationStudies, type ReplicationId } from '../core/replication/studies'
import { resolveStudy } from '../core/study/resolve'
import { hasSameSettings, type StudyDraft } from '../core/study/schema'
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

export async function writeReport(
  { jobs }: AppService,
  evidence: Evidence,
  isQuick: boolean,
): Promise<string> {
  const figures: Report['figures'] = []
  // One after another, so that a single worker loads the drawing library.
  for (const { id, draft } of replicationStudies(isQuick)) {
    const { name, figure: settings } = resolveStudy(draft)
    const figure = withPanelTitles(runFigure(evidence[id], settings), settings)
    const svg = await jobs.run('inlineSvg', { figure, settings, id })
    figures.push({
      id,
      name: id.startsWith('fig') ? `${id}: ${name}` : name,
      caption: figure.caption,
      svg,
      study: draft,
    })
  }
  return reportHtml({ claims: judgeClaims(evidence), isQuick, appVersion: version, figures })
}

export function projectReport(service: AppService, isQuick: boolean): Promise<string> {
  const evidence = gatherEvidence(service, replicationParts(service, isQuick))
  if (!evidence) throw new InputError('The replication has not finished. Run it first.')
  return writeReport(service, evidence, isQuick)
}
