import { InputError } from '../../core/base'
import { Project } from '../project/project'
import { keepWarnings, runShare } from '../runs/cluster'
import type { Share } from '../runs/share'
import { withRuns } from './session'
import { tell, warnOfProject } from './tell'

interface JobOptions extends Share {
  run: string
  workers?: number
}

export function slurmJobCommand(
  folder: string,
  { run: runId, job, jobs, workers }: JobOptions,
): Promise<void> {
  if (job >= jobs) throw new InputError(`There is no job ${job} among ${jobs}. Count from 0 to ${jobs - 1}.`)
  return withRuns(workers, async (service, stopped) => {
    await service.use(Project.open(folder, warnOfProject))
    const run = await runShare(service, runId, { job, jobs })
    const before = run.table.done
    stopped.addEventListener('abort', () => void run.stop('interrupted'))
    if (stopped.aborted) void run.stop('interrupted')
    const { info, table, error } = await run.outcome
    if (error) throw error
    tell(`Job ${job} of ${jobs} computed ${table.done - before} trainings.`)
    if (info.state === 'interrupted')
      throw new Error('It was stopped early. Submit the study again for the rest.')
    if (info.state !== 'finished') return
    await keepWarnings(service, runId)
    tell(`Run ${runId} is finished.`)
  })
}
