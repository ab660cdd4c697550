// Scores from engines that differ must never end up in one run.
import { isDeepStrictEqual } from 'node:util'
import { version } from '../../../package.json'
import type { RunInfo } from '../../core/api'
import { InputError } from '../../core/base'
import type { StudyData } from '../../core/data/file-settings'
import { ENGINE_VERSION, faultsOfEngine } from '../../core/engine/corrections'
import { ScoreTable } from '../../core/engine/score-table'
import { JobRunner } from '../workers/job-runner'

export const THIS_ENGINE = { version: ENGINE_VERSION, runtime: `V8 ${process.versions.v8}` }

export const engineVersionOf = ({ engine }: RunInfo) => engine?.version ?? 1

export const isOfThisEngine = ({ appVersion, engine }: RunInfo) =>
  appVersion === version && isDeepStrictEqual(engine, THIS_ENGINE)

/** Why the scores that a run has cannot be joined by new ones, as a clause. Nothing if they can. */
export async function findEngineDifference(
  jobs: JobRunner,
  info: RunInfo,
  scores: ScoreTable,
  data: StudyData,
): Promise<string | undefined> {
  if (engineVersionOf(info) > ENGINE_VERSION)
    throw new InputError(
      `Run ${info.id} was made by a newer engine than this release has. Update Hysteresis Lab to go on with it, or start a new run.`,
    )
  if (scores.done === 0 || isOfThisEngine(info)) return undefined
  const faults = faultsOfEngine(engineVersionOf(info), info.study)
  if (faults.length > 0) return `they come from an earlier engine, in which ${faults.join(', and ')}`
  const repeats = await jobs.run('repeatsStoredScores', { study: info.study, rows: scores.rows(), data })
  return repeats
    ? undefined
    : 'they come from another release or JavaScript engine, and this one does not repeat them exactly'
}
