import { SingleBar } from 'cli-progress'
import type { Progress } from '../../core/api'
import type { ScoreTable } from '../../core/results/score-table'
import type { ActiveRun } from '../runs/active-run'
import type { AppService } from '../service'
import { tell } from './session'

function timeLeft({ secondsLeft }: Progress): string {
  if (secondsLeft === undefined) return ''
  if (secondsLeft < 100) return `, ${Math.ceil(secondsLeft)} s left`
  if (secondsLeft < 6000) return `, ${Math.round(secondsLeft / 60)} min left`
  return `, ${(secondsLeft / 3600).toFixed(1)} h left`
}

export function tellOfSvd({ svdFallbacks, done }: ScoreTable): void {
  if (svdFallbacks > 0)
    tell(
      `${svdFallbacks} of ${done} trainings were solved by SVD, which is slow. A larger readout.ridge avoids it.`,
    )
}

/** Shows a run's progress, and gives its scores once it has finished. Throws if it fails or is stopped. */
export async function followRun(
  service: AppService,
  run: ActiveRun,
  stopped: AbortSignal,
  project?: string,
): Promise<ScoreTable> {
  // The bar draws only on a terminal.
  const bar = new SingleBar({
    format: '{bar} {percentage}%  {value}/{total} trainings{left}',
    barsize: 30,
    linewrap: true,
    clearOnComplete: true,
    gracefulExit: false,
  })
  bar.start(run.table.total, run.table.done, { left: '' })
  const unsubscribe = service.subscribe((event) => {
    if (event.type === 'progress') bar.update(event.progress.done, { left: timeLeft(event.progress) })
  })
  const stop = () => void run.stop('interrupted')
  stopped.addEventListener('abort', stop)
  if (stopped.aborted) stop()

  const { info, table, error } = await run.outcome
  stopped.removeEventListener('abort', stop)
  unsubscribe()
  bar.stop()
  if (error) throw error
  if (info.state !== 'finished') {
    const advice = project
      ? `To go on: hyslab resume "${project}"`
      : 'Nothing was saved. With --project DIR a stopped run can be resumed.'
    throw new Error(`Stopped after ${table.done} of ${table.total} trainings. ${advice}`)
  }
  tellOfSvd(table)
  if (info.error) tell(`Run ${info.id}: ${info.error}`)
  if (project) tell(`Run ${info.id} is finished and saved in ${project}.`)
  return table
}
