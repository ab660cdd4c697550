import { version } from '../../package.json'
import type { Replication, RunInfo } from '../core/api'
import { runFigure } from '../core/figures/run-figure'
import { InputError } from '../core/input-error'
import type { Evidence } from '../core/replication/claim'
import { claimsOf, reportHtml } from '../core/replication/report'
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
export function startPart(service: AppService, { draft, run }: Part): ActiveRun {
  return run ? service.resumeRun(run.id) : service.runDraft(draft)
}

function evidenceOf(service: AppService, parts: Part[]): Evidence | undefined {
  if (parts.some(({ run }) => run?.state !== 'finished')) return undefined
  return Object.fromEntries(parts.map(({ id, run }) => [id, service.results(run!.id)])) as Evidence
}

export function replicationOf(service: AppService, isQuick: boolean): Replication {
  const parts = replicationParts(service, isQuick)
  const evidence = evidenceOf(service, parts)
  return { studies: parts.map(({ name, run }) => ({ name, run })), claims: evidence && claimsOf(evidence) }
}

export async function reportOf({ side }: AppService, evidence: Evidence, isQuick: boolean): Promise<string> {
  const figures = replicationStudies(isQuick).map(async ({ id, draft }) => {
    const { name, figure: settings } = resolveStudy(draft)
    const figure = runFigure(evidence[id], settings)
    const svg = await side.ask('inlineSvg', figure, settings, id)
    return {
      id,
      name: id.startsWith('fig') ? `${id}: ${name}` : name,
      caption: figure.caption,
      svg,
      study: draft,
    }
  })
  return reportHtml({
    claims: claimsOf(evidence),
    isQuick,
    appVersion: version,
    figures: await Promise.all(figures),
  })
}

export function projectReport(service: AppService, isQuick: boolean): Promise<string> {
  const evidence = evidenceOf(service, replicationParts(service, isQuick))
  if (!evidence) throw new InputError('The replication has not finished. Run it first.')
  return reportOf(service, evidence, isQuick)
}
