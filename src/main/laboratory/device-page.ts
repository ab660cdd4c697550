// Gathers the runs of one measured device into its page.
import { isDeepStrictEqual } from 'node:util'
import type { Request, RunInfo } from '../../core/api'
import { groupBy, InputError } from '../../core/base'
import { fittedFilesOf, isOutdated } from '../../core/laboratory/records'
import { buildDevicePage, type DevicePage, type TaskAnswer } from '../../core/results/device-page'
import { answersDevicePage } from '../../core/study/ready-studies'
import { readyTasks } from '../../core/study/ready-tasks'
import { type Study, withoutFindings } from '../../core/study/schema'
import { deviceNameOf } from '../project/devices'
import { loadRangedResults } from '../runs/ranged-results'
import { loadWarnings } from '../runs/run-warnings'
import { cacheByScores } from '../runs/stored-scores'
import type { AppService } from '../service'

/** The page asks again while other runs go on. */
const finishedAnswers = cacheByScores<TaskAnswer>()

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
  return finishedAnswers(service.scores(run.id), () => computeAnswer(service, run))
}

/** A finished run's study has been through JSON, and that of a run under way has not, so both are compared as JSON. */
function haveSameModel(...studies: [Study, Study]): boolean {
  const [a, b] = studies.map((study): unknown => JSON.parse(JSON.stringify(withoutFindings(study).device)))
  return isDeepStrictEqual(a, b)
}

/**
 * A device's runs, with the one that was asked for first, then those of its present measurements, the newest first.
 * A run that belongs to no device is shown with the runs of the same model.
 */
export function findPageSubject(service: AppService, request: Request<'devicePage'>) {
  const { studies, devices, runs } = service.view()
  const entryOf = (run: RunInfo) => studies.find(({ id }) => id === run.studyId)
  const own = 'runId' in request ? service.runInfo(request.runId) : undefined
  if (own && !answersDevicePage(own.study))
    throw new InputError(
      `Run ${own.id} did not search for the best drive of a measured device. Make such a study with "hyslab loop".`,
    )
  const device =
    'deviceId' in request
      ? service.project.device(request.deviceId)
      : devices.find(({ id }) => id === entryOf(own!)?.deviceId)
  const members = runs.filter((run) =>
    device ? entryOf(run)?.deviceId === device.id : haveSameModel(run.study, own!.study),
  )
  const isOld = (run: RunInfo) => isOutdated(fittedFilesOf(run.study, entryOf(run)), device)
  // A run that was given up hides no finished one.
  const rankOf = (run: RunInfo) =>
    2 * Number(isOld(run)) + Number(['failed', 'cancelled'].includes(run.state))
  const searches = members
    .filter(({ study }) => answersDevicePage(study))
    .sort((a, b) => rankOf(a) - rankOf(b))
  const recordings = members.filter((run) => entryOf(run)?.driveId && run.state === 'finished')
  return {
    name: device?.name ?? deviceNameOf(own!.study),
    measurements: device?.measurements,
    /** The run whose model the page shows. With none, the measurements are fitted afresh. */
    leading: own ?? searches.find((run) => !isOld(run)),
    searches: (own ? [own, ...searches] : searches).map((run) => ({ run, isOutdated: isOld(run) })),
    recordingIds: groupBy(recordings, ({ studyId }) => studyId).map(([newest]) => newest.id),
  }
}

export async function gatherDevicePage(
  service: AppService,
  request: Request<'devicePage'>,
  signal?: AbortSignal,
): Promise<DevicePage> {
  const { name, measurements, leading, searches } = findPageSubject(service, request)
  if (!leading && !measurements) throw new InputError(`${name} has no measurements yet. Add one first.`)
  const study =
    leading?.study ??
    (await service.resolve({ name, task: { kind: 'capacity' }, device: measurements }, signal)).study
  const byTask = new Map(searches.reverse().map((search) => [String(search.run.study.task.kind), search]))
  const rows = []
  for (const { run, isOutdated } of Object.keys(readyTasks).flatMap((kind) => byTask.get(kind) ?? [])) {
    const remark = isOutdated ? 'outdated' : haveSameModel(run.study, study) ? undefined : 'of another fit'
    rows.push({ study: run.study, answer: { ...(await loadAnswer(service, run)), remark } })
  }
  return buildDevicePage(name, study, rows)
}
