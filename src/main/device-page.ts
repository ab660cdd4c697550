// Gathers the runs of one measured device into its page.
import { isDeepStrictEqual } from 'node:util'
import type { RunInfo } from '../core/api'
import { InputError } from '../core/base'
import { ScoreTable } from '../core/engine/score-table'
import { buildDevicePage, type DevicePage, type TaskAnswer } from '../core/results/device-page'
import { answersDevicePage } from '../core/study/ready-studies'
import { readyTasks } from '../core/study/ready-tasks'
import { type Study, withoutFindings } from '../core/study/schema'
import { loadRangedResults } from './runs/ranged-results'
import { loadWarnings } from './runs/run-warnings'
import { AppService } from './service'

/** A finished run's answer never changes, and the page asks again while other runs go on. */
const finishedAnswers = new WeakMap<ScoreTable, Promise<TaskAnswer>>()

async function computeAnswer(service: AppService, { id, state, warnings }: RunInfo): Promise<TaskAnswer> {
  const scores = service.scores(id)
  const { bestRange } = await loadRangedResults(service, id)
  const answer = await service.jobs.run('answerTask', {
    runId: id,
    bestRange,
    study: scores.study,
    rows: scores.rows(),
  })
  const found = state === 'finished' ? (warnings ?? (await loadWarnings(service, id))) : []
  // The page opens with that one.
  return {
    ...answer,
    warnings: found.filter(({ code }) => code !== 'no-model-fits').map(({ message }) => message),
  }
}

function loadAnswer(service: AppService, run: RunInfo): Promise<TaskAnswer> {
  if (run.state !== 'finished') return computeAnswer(service, run)
  const scores = service.scores(run.id)
  const answer = finishedAnswers.get(scores) ?? computeAnswer(service, run)
  finishedAnswers.set(scores, answer)
  answer.catch(() => finishedAnswers.delete(scores))
  return answer
}

/** For each task: this run, or else the newest with the very same device, mask length and read-out noise. */
export async function gatherDevicePage(service: AppService, runId: string): Promise<DevicePage> {
  const own = service.runInfo(runId)
  if (!answersDevicePage(own.study))
    throw new InputError(
      `Run ${runId} did not search for the best drive of a measured device. Make such a study with "hyslab loop".`,
    )
  // A finished run's study has been through JSON, and that of a run under way has not, so both are compared as JSON.
  const shared = ({ device, input, readout, realisations }: Study): unknown =>
    JSON.parse(JSON.stringify([device, input.maskLength, input.stepDuration, readout.noise, realisations]))
  const wanted = shared(withoutFindings(own.study))
  const runs = [own, ...service.view().runs].filter(
    ({ study }) => answersDevicePage(study) && isDeepStrictEqual(shared(withoutFindings(study)), wanted),
  )
  const byTask = new Map(runs.reverse().map((run) => [String(run.study.task.kind), run]))
  const answers: TaskAnswer[] = []
  for (const run of Object.keys(readyTasks).flatMap((kind) => byTask.get(kind) ?? []))
    answers.push(await loadAnswer(service, run))
  return buildDevicePage(own.study, answers)
}
