import { setImmediate } from 'node:timers/promises'
import type { Progress } from '../../core/api'
import type { ScoreTable } from '../../core/engine/score-table'
import { findWarnings } from '../../core/results/checks/checks'
import { commandAdvice } from '../command-advice'
import type { ActiveRun } from '../runs/active-run'
import type { AppService } from '../service'
import { createBar } from './progress-bar'
import { seriesOf } from './session'
import { tell, tellWarnings, warnOfProject } from './tell'

function timeLeft({ secondsLeft }: Progress): string {
  if (secondsLeft === undefined) return ''
  if (secondsLeft < 100) return `, ${Math.ceil(secondsLeft)} s left`
  if (secondsLeft < 6000) return `, ${Math.round(secondsLeft / 60)} min left`
  return `, ${(secondsLeft / 3600).toFixed(1)} h left`
}

/** Shows a run's warnings and progress, and gives its scores once it has finished. Throws if it fails or is stopped. */
export async function followRun(
  service: AppService,
  run: ActiveRun,
  stopped: AbortSignal,
  project?: string,
): Promise<ScoreTable> {
  const stop = () => void run.stop('interrupted')
  stopped.addEventListener('abort', stop)
  if (stopped.aborted) stop()

  // The workers start first, so that checking the study does not hold them up.
  await setImmediate()
  const subject = { study: run.table.study, series: seriesOf(run.data) }
  const told = findWarnings(subject)
  tellWarnings(told)

  const bar = createBar('{value}/{total} trainings{left}')
  bar.start(run.table.total, run.table.done, { left: '' })
  const unsubscribe = service.subscribe((event) => {
    if (event.type === 'progress') bar.update(event.progress.done, { left: timeLeft(event.progress) })
  })

  const { info, table, error } = await run.outcome
  stopped.removeEventListener('abort', stop)
  unsubscribe()
  bar.stop()
  if (error) throw error
  if (info.state !== 'finished') {
    const advice = project
      ? `To go on: ${commandAdvice('resume', project)}`
      : 'Nothing was saved. With --project DIR a stopped run can be resumed.'
    throw new Error(`Stopped after ${table.done} of ${table.total} trainings. ${advice}`)
  }
  tellWarnings(info.warnings ?? findWarnings({ ...subject, scores: table }), told)
  if (info.error) warnOfProject(`Run ${info.id}: ${info.error}`)
  if (project) tell(`Run ${info.id} is finished and saved in ${project}.`)
  return table
}
