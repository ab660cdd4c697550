import { checkDestination, STANDARD_OUTPUT, writeSummary } from './csv-output'
import { followRun } from './follow-run'
import { tell, withService } from './session'
import { loadStudy } from './study-source'

interface RunOptions {
  project?: string
  csv?: string
  set?: string[]
  workers?: number
}

export function runCommand(source: string, options: RunOptions): Promise<void> {
  const { project, csv = STANDARD_OUTPUT, set = [], workers } = options
  const { draft, data, files } = loadStudy(source, set)
  checkDestination(csv, files)
  return withService(workers, async (service, stopped) => {
    const run = await service.runDraft(draft, data, project)
    for (const { parameter } of run.table.axes)
      if (set.some((setting) => setting.startsWith(`${parameter}=`)))
        tell(`${parameter} is swept, so --set has no effect on it. Set "sweep" too.`)
    writeSummary(await followRun(service, run, stopped, project), csv)
  })
}
