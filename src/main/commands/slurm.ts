import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { formatList, InputError } from '../../core/base'
import { tablesOf } from '../../core/data/file-settings'
import { SeriesCache } from '../../core/engine/series-cache'
import { findWarnings } from '../../core/results/checks/checks'
import { resolveStudy } from '../../core/study/resolve'
import { commandAdvice } from '../command-advice'
import { errorCode } from '../failure'
import { projectFolderOf } from '../project/entries'
import { Project } from '../project/project'
import { prepareUndo } from '../project/undo'
import { prepareClusterRun } from '../runs/cluster'
import { loadWarnings } from '../runs/run-warnings'
import { jobsWithWork } from '../runs/share'
import { host } from './host'
import { STANDARD_OUTPUT, writeOutput } from './output'
import { report, reportsJson } from './report'
import { withService } from './session'
import { requestedOptions, slurmJobs, type SlurmSettings } from './slurm-script'
import { loadStudy, warnOfCopies } from './study-source'
import { tell, tellWarnings, warn, warnOfProject } from './tell'

interface SlurmOptions extends SlurmSettings {
  project: string
  study?: string
  set?: string[]
  wait?: boolean
  dryRun?: boolean
}

/** Prints the array's number as soon as Slurm gives it. How the jobs did is read from the project, not from here. */
async function submit(
  { script, options }: ReturnType<typeof slurmJobs>,
  wait: boolean,
  stopped: AbortSignal,
): Promise<void> {
  // SBATCH_ variables override a script's lines, and only the command line overrides those.
  const sbatch = spawn('sbatch', ['--parsable', ...(wait ? ['--wait'] : []), ...options], { signal: stopped })
  let [answer, complaints] = ['', '']
  sbatch.stdout.on('data', (text) => {
    answer += text
    report({ arrayId: parseInt(answer) })
    if (!reportsJson()) process.stdout.write(text)
  })
  sbatch.stderr.on('data', (text) => (complaints += text))
  // sbatch may leave without reading, and its complaint then says why.
  sbatch.stdin.on('error', () => {}).end(script)
  try {
    await once(sbatch, 'close')
  } catch (error) {
    if (stopped.aborted)
      throw new Error('Stopped waiting. Jobs that were submitted go on; scancel ends them.', { cause: error })
    if (errorCode(error) !== 'ENOENT') throw error
    throw new InputError("There is no sbatch on the PATH. Use the cluster's login node, or add --dry-run.")
  }
  if (!answer)
    throw new InputError(`Slurm refused the jobs. Mend this, then submit again:\n${complaints.trim()}`)
  if (complaints) warn('slurm-settings', complaints.trim())
}

/** Whoever gives the script to sbatch has only its lines. */
async function printScript(script: string): Promise<void> {
  const variables = Object.keys(process.env).filter((name) => name.startsWith('SBATCH_'))
  if (variables.length > 0)
    warn(
      'slurm-settings',
      `sbatch lets ${formatList(variables)} in the environment override this script's lines. Unset any that should not, before you submit it.`,
    )
  report({ script })
  await writeOutput(STANDARD_OUTPUT, script)
}

export async function slurmCommand(source: string, options: SlurmOptions): Promise<void> {
  const { project, set = [], wait = false } = options
  if (!host.isNode)
    throw new InputError(
      'The nodes cannot run the desktop app. Install the command with npm, and submit with that.',
    )
  const { draft, data, outsideFiles } = await loadStudy(source, set, options)
  // A mistake in the study or the options must not leave a project behind.
  const study = resolveStudy(draft, tablesOf(data))
  requestedOptions(options)
  const told = findWarnings({ study, series: new SeriesCache(tablesOf(data)) })
  tellWarnings(told)
  const undo = prepareUndo(projectFolderOf(project))
  return withService(undefined, async (service, stopped) => {
    await service.use(Project.openOrCreate(project, warnOfProject))
    warnOfCopies(outsideFiles)
    const { folder } = service.project
    const { id } = await prepareClusterRun(service, draft, study, data)
    const exporting = commandAdvice('export', project, '--run', id, '--out', '-')
    let table = service.scores(id)
    if (table.done < table.total) {
      const array = jobsWithWork(table, options.jobs)
      const count = `${array.length} ${array.length === 1 ? 'job' : 'jobs'}`
      tell(`Run ${id} lacks ${table.total - table.done} of ${table.total} trainings, for ${count}.`)
      try {
        const jobs = slurmJobs(folder, id, array, options)
        await (options.dryRun ? printScript(jobs.script) : submit(jobs, wait, stopped))
      } catch (error) {
        if (error instanceof InputError) undo(id)
        throw error
      }
      report({ jobs: array })
      if (wait) table = service.scores(id)
    }
    report({ runId: id, done: table.done, total: table.total })
    if (table.done < table.total && !wait)
      return options.dryRun ? undefined : tell(`Submitted. For the results so far: ${exporting}`)
    if (table.done < table.total)
      throw new Error(
        `The jobs ended with ${table.done} of ${table.total} trainings. See their logs in ${join(folder, 'runs', id)}, then submit again.`,
      )
    tellWarnings(await loadWarnings(service, id), told)
    const { error } = service.runInfo(id)
    if (error) warnOfProject(`Run ${id}: ${error}`)
    tell(`Run ${id} is finished. For its results: ${exporting}`)
  })
}
