import { tablesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import { summaryCsv } from '../../core/results/csv'
import { describeFindings } from '../../core/results/findings'
import { withUncertainties } from '../../core/results/uncertainty'
import { gatherResults } from '../../core/results/summary'
import { resolveStudy } from '../../core/study/resolve'
import { Project } from '../project/project'
import { followRun } from './follow-run'
import { checkOutput, STANDARD_OUTPUT, writeOutput } from './output'
import { reportRun } from './run-report'
import { seriesOf, withRuns } from './session'
import { loadStudy, type StudySource, warnOfCopies } from './study-source'
import { tell, warn, warnOfProject } from './tell'

interface RunOptions {
  project?: string
  csv?: string
  study?: string
  run?: string
  set?: string[]
  workers?: number
  perMask?: boolean
}

export async function runCommand(source: string, options: RunOptions): Promise<void> {
  return runLoaded(await loadStudy(source, options.set ?? [], options), options)
}

export async function runLoaded(
  { draft, data, files, outsideFiles }: StudySource,
  options: RunOptions,
): Promise<void> {
  const { project, csv = STANDARD_OUTPUT, set = [], workers, perMask } = options
  checkOutput(csv, { inputs: files, project })
  // A study with a mistake must not leave a project behind.
  const study = resolveStudy(draft, tablesOf(data))
  return withRuns(workers, async (service, stopped) => {
    if (project !== undefined) {
      await service.use(Project.openOrCreate(project, warnOfProject))
      warnOfCopies(outsideFiles)
    }
    const run = service.runDraft(draft, study, data)
    for (const { parameter } of run.table.axes)
      if (set.some((setting) => setting.startsWith(`${parameter}=`)))
        warn('setting-unused', `${parameter} is swept, so --set has no effect on it. Set "sweep" too.`)
    const table = await followRun(service, run, stopped, project)
    const results = gatherResults(table)
    // Their memory is better spent on a large summary.
    service.pool.close()
    const findings = describeFindings(withUncertainties(results, seriesOf(run.data)))
    for (const finding of findings) tell(printable(finding))
    const home = project === undefined ? { files: data } : { project: service.project, runId: run.info.id }
    reportRun(table, findings, home, perMask)
    await writeOutput(csv, summaryCsv(results)).catch(async (error: unknown) => {
      if (project === undefined && csv !== STANDARD_OUTPUT) {
        tell('No project keeps this run, so its summary is printed instead.')
        await writeOutput(STANDARD_OUTPUT, summaryCsv(results))
      }
      throw error
    })
  })
}
