import { printable } from '../../core/data/wording'
import { rangeWarning } from '../../core/engine/outlook'
import { SeriesCache } from '../../core/engine/series-cache'
import { summaryCsv } from '../../core/results/csv'
import { findingsOf } from '../../core/results/findings'
import { resultsOf } from '../../core/results/summary'
import { resolveStudy } from '../../core/study/resolve'
import { tablesOf } from '../project/data-file'
import { Project } from '../project/project'
import { followRun } from './follow-run'
import { checkDestination, STANDARD_OUTPUT, writeOutput } from './output'
import { tell, withService } from './session'
import { loadStudy } from './study-source'

interface RunOptions {
  project?: string
  csv?: string
  study?: string
  set?: string[]
  workers?: number
}

export function runCommand(source: string, options: RunOptions): Promise<void> {
  const { project, csv = STANDARD_OUTPUT, set = [], workers } = options
  const { draft, data, files } = loadStudy(source, set, options.study)
  checkDestination(csv, files)
  // A study with a mistake must not leave a project behind.
  const study = resolveStudy(draft, tablesOf(data))
  const warning = rangeWarning(study, new SeriesCache(tablesOf(data)))
  if (warning) tell(warning)
  return withService(workers, async (service, stopped) => {
    if (project !== undefined) await service.use(Project.openOrCreate(project))
    const run = service.runDraft(draft, data)
    for (const { parameter } of run.table.axes)
      if (set.some((setting) => setting.startsWith(`${parameter}=`)))
        tell(`${parameter} is swept, so --set has no effect on it. Set "sweep" too.`)
    const results = resultsOf(await followRun(service, run, stopped, project))
    for (const finding of findingsOf(results)) tell(printable(finding))
    writeOutput(csv, summaryCsv(results))
  })
}
