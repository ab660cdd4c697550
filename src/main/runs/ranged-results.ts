import type { Range } from '../../core/base'
import type { ScoreTable } from '../../core/engine/score-table'
import { lacksBestRange } from '../../core/results/plausible-range'
import type { RunResults } from '../../core/results/summary'
import type { AppService } from '../service'
import { cacheByScores } from './stored-scores'

/** A range takes some trainings to find. */
const bestRanges = cacheByScores<Range | undefined>()

async function findBestRange(service: AppService, runId: string, scores: ScoreTable) {
  const request = { study: scores.study, rows: scores.rows() }
  if (!('file' in scores.study.task)) return service.jobs.run('findBestRange', request)
  // The scores can be drawn without the task's file.
  const data = await service.readRunData(runId).catch(() => undefined)
  return data && service.jobs.run('findBestRange', { ...request, data })
}

/** A run's results, with the plausible range at its best drive. */
export async function loadRangedResults(service: AppService, runId: string): Promise<RunResults> {
  const [results, scores] = [service.results(runId), service.scores(runId)]
  if (!lacksBestRange(results)) return results
  return { ...results, bestRange: await bestRanges(scores, () => findBestRange(service, runId, scores)) }
}
