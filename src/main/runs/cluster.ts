// Runs that the jobs of a cluster compute between them.
import { version } from '../../../package.json'
import type { RunInfo } from '../../core/api'
import { InputError } from '../../core/base'
import { tablesOf } from '../../core/data/file-settings'
import { ENGINE_VERSION, faultsOfEngine } from '../../core/engine/corrections'
import { hasSameSettings, type Study, type StudyDraft } from '../../core/study/schema'
import { adopt, withCopiedFiles, withFilesOf } from '../project/adoption'
import { checksumOf, type OutsideFile, type StudyFiles } from '../project/data-file'
import { RunFolder } from '../project/run-folder'
import { AppService } from '../service'
import { ActiveRun } from './active-run'
import { engineVersionOf, findEngineDifference } from './engine-stamp'
import { newRunInfo } from './run-store'
import { loadWarnings } from './run-warnings'
import { type Share, ShareStore } from './share'

/**
 * Finds or creates the run that a cluster's jobs will compute: one of this release, with the same settings and
 * data. An unfinished one is marked as paused, so that the app does not resume it unasked.
 */
export async function prepareClusterRun(
  service: AppService,
  draft: StudyDraft,
  resolved: Study,
  files: StudyFiles<OutsideFile>,
): Promise<RunInfo> {
  const copy = withCopiedFiles(service.project, draft, files)
  const [study, checksum] = [withFilesOf(resolved, copy), checksumOf(files)]
  const same = service
    .view()
    .runs.filter((info) => info.appVersion === version && hasSameSettings(info.study, study))
    .filter((info) => info.state !== 'finished' || faultsOfEngine(engineVersionOf(info), study).length === 0)
    .map(({ id }) => service.storedRun(id))
    .filter(({ dataSha256 }) => dataSha256 === checksum)
  const run =
    same.find(({ info }) => info.state === 'finished') ??
    same.at(0) ??
    RunFolder.create(
      service.project.folder,
      { ...newRunInfo(adopt(service.project, copy).id, study), state: 'paused' },
      checksum,
    )
  run.reopenIfDamaged()
  if (run.info.state === 'finished') return run.info
  await service.takeOver(run, tablesOf(files))
  run.mark({ state: 'paused', error: undefined })
  return run.info
}

export async function runShare(service: AppService, runId: string, share: Share): Promise<ActiveRun> {
  const data = await service.readRunData(runId)
  const run = service.storedRun(runId)
  // One job cannot start the run afresh while the others are at work on it.
  const isOtherRelease = run.info.appVersion !== version || engineVersionOf(run.info) !== ENGINE_VERSION
  if (isOtherRelease || (await findEngineDifference(service.jobs, run.info, run.load(), data)))
    throw new InputError(
      `Run ${runId} was submitted with another engine than this job has. Submit the study again.`,
    )
  return service.queue.add(new ShareStore(run, share), data)
}

/** Stores the warnings of a run that several jobs have finished, none of which had all its scores. */
export async function keepWarnings(service: AppService, runId: string): Promise<void> {
  if (!service.runInfo(runId).warnings)
    service.storedRun(runId).keepWarnings(await loadWarnings(service, runId))
}
