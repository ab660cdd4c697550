import { recordedOf } from '../../core/devices/registry'
import type { ScoreTable } from '../../core/engine/score-table'
import type { RunResults } from '../../core/results/summary'
import { lacksUncertainties, type Uncertainties } from '../../core/results/uncertainty'
import type { AppService } from '../service'
import { cacheByScores } from './stored-scores'

/** They take some trainings to find. */
const known = cacheByScores<Uncertainties | undefined>()

async function findUncertainties(service: AppService, runId: string, scores: ScoreTable) {
  const { study } = scores
  const request = { study, rows: scores.rows() }
  if (!('file' in study.task) && !recordedOf(study.device))
    return service.jobs.run('findUncertainties', request)
  // The scores can be drawn without the study's files.
  const data = await service.readRunData(runId).catch(() => undefined)
  return data && service.jobs.run('findUncertainties', { ...request, data })
}

/** A run's results, with the plausible range at its best drive, or the error bars of its recording. */
export async function loadRangedResults(service: AppService, runId: string): Promise<RunResults> {
  const [results, scores] = [service.results(runId), service.scores(runId)]
  if (!lacksUncertainties(results)) return results
  return { ...results, ...(await known(scores, () => findUncertainties(service, runId, scores))) }
}
