import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { tablesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { describeFindings } from '../../core/results/findings'
import { resolveStudy } from '../../core/study/resolve'
import type { StudyDraft } from '../../core/study/schema'
import { tidyAway } from '../disk'
import { devicePageExport } from '../laboratory/reports'
import type { OutsideFile, StudyFiles } from '../project/data-file'
import { Project } from '../project/project'
import { loadRangedResults } from '../runs/ranged-results'
import { followRun } from './follow-run'
import { fillOutput, STANDARD_OUTPUT } from './output'
import { withRuns } from './session'
import { tell, warnOfProject } from './tell'

/** Runs the studies of one device, and writes their page. Without a project the runs are not kept. */
export function writeDevicePage(
  drafts: StudyDraft[],
  files: StudyFiles<OutsideFile>,
  page: string,
  project?: string,
): Promise<void> {
  const folder = project ?? mkdtempSync(join(tmpdir(), 'hyslab-'))
  const work = withRuns(undefined, async (service, stopped) => {
    await service.use(Project.openOrCreate(folder, warnOfProject))
    // All are queued at once, so that the workers go on while a finished run's range is found.
    const runs = drafts.map((draft) => service.runDraft(draft, resolveStudy(draft, tablesOf(files)), files))
    for (const run of runs) {
      tell(printable(run.info.study.name))
      await followRun(service, run, stopped, project)
      for (const finding of describeFindings(await loadRangedResults(service, run.info.id)))
        tell(printable(finding))
    }
    await fillOutput(page, devicePageExport(service, { runId: runs.at(-1)!.info.id }).fill)
    if (page !== STANDARD_OUTPUT) tell(`The page is in ${page}.`)
  })
  return work.finally(() => project ?? tidyAway(folder))
}
