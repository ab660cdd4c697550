import { InputError } from '../../core/base'
import type { Warning } from '../../core/results/checks/check'
import { warnOfOldEngine } from '../../core/results/checks/checks'
import { explain } from '../failure'
import { AppService } from '../service'
import { engineVersionOf } from './engine-stamp'

/** Those that the run keeps, or else what the checks find now. */
export async function loadWarnings(
  service: AppService,
  runId: string,
  signal?: AbortSignal,
): Promise<Warning[]> {
  const info = service.runInfo(runId)
  const ofEngine = warnOfOldEngine(engineVersionOf(info), info.study)
  if (info.state === 'finished' && info.warnings) return [...ofEngine, ...info.warnings]
  const unchecked: Warning[] = []
  // The scores can be read without the data file, and so they can be exported.
  const data = await service.readRunData(runId, signal).catch((thrown: unknown) => {
    const error = explain(thrown)
    if (!(error instanceof InputError)) throw error
    unchecked.push({
      code: 'data-not-checked',
      message: `The run's data could not be checked. ${error.message}`,
    })
    return undefined
  })
  const rows = info.state === 'running' ? undefined : service.scores(runId).rows()
  return [
    ...ofEngine,
    ...unchecked,
    ...(await service.jobs.run('checkRun', { study: info.study, data, rows }, signal)),
  ]
}
