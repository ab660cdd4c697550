import { InputError } from '../../core/base'
import { explain } from '../failure'
import { Project } from '../project/project'
import type { AppService } from '../service'
import { followRun } from './follow-run'
import { report, reportWarnings } from './report'
import { listRuns } from './runs'
import { withRuns } from './session'
import { tell, warnOfProject } from './tell'

/** Scores that cannot even be read count too, so that resuming reports the cause and goes on to the next run. */
function hasDamage(service: AppService, runId: string): boolean {
  try {
    if (!service.isDamaged(runId)) return false
    warnOfProject(`The scores of run ${runId} are missing or damaged, so they are computed again.`)
    return true
  } catch {
    return true
  }
}

export function resumeCommand(folder: string, { workers }: { workers?: number }): Promise<void> {
  return withRuns(workers, async (service, stopped) => {
    await service.use(Project.open(folder, warnOfProject))
    const unfinished = service
      .view()
      .runs.filter(({ id, state }) => state !== 'finished' || hasDamage(service, id))
    if (unfinished.length === 0) tell(`${folder} has no unfinished runs.`)
    // A run that cannot finish must not hold up the others.
    const failures: Error[] = []
    for (const { id } of unfinished.reverse())
      try {
        await followRun(service, await service.resumeRun(id), stopped, folder)
      } catch (thrown) {
        if (stopped.aborted) throw thrown
        const error = explain(thrown)
        tell(`Run ${id}: ${error.message}`)
        reportWarnings([{ code: 'unfinished-run', message: `Run ${id}: ${error.message}` }])
        failures.push(error)
      }
    report({ resumed: unfinished.map(({ id }) => id), runs: listRuns(service) })
    if (failures.length === 0) return
    const Failure = failures.every((error) => error instanceof InputError) ? InputError : Error
    throw new Failure(`${failures.length} of ${unfinished.length} runs could not be finished.`)
  })
}
