import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { InputError } from '../../core/base'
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
import { withService } from './session'
import { requestLines, slurmScript, type SlurmSettings } from './slurm-script'
import { loadStudy, warnOfCopies } from './study-source'
import { tell, tellWarnings } from './tell'

interface SlurmOptions extends SlurmSettings {
  project: string
  study?: string
  set?: string[]
  wait?: boolean
  dryRun?: boolean
}

/** Prints the array's number as soon as Slurm gives it. How the jobs did is read from the project, not from here. */
async function submit(script: string, wait: boolean, stopped: AbortSignal): Promise<void> {
  const sbatch = spawn('sbatch', ['--parsable', ...(wait ? ['--wait'] : [])], { signal: stopped })
  let [isAccepted, complaints] = [false, '']
  sbatch.stdout.on('data', (text) => {
    isAccepted = true
    process.stdout.write(text)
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
  if (!isAccepted)
    throw new InputError(`Slurm refused the jobs. Mend this, then submit again:\n${complaints.trim()}`)
  if (complaints) tell(complaints.trim())
}

export async function slurmCommand(source: string, options: SlurmOptions): Promise<void> {
  const { project, set = [], wait = false } = options
  const { draft, data, outsideFiles } = await loadStudy(source, set, options)
  // A mistake in the study or the options must not leave a project behind.
  const study = resolveStudy(draft, tablesOf(data))
  requestLines(options)
  const told = findWarnings({ study, series: new SeriesCache(tablesOf(data)) })
  tellWarnings(told)
  const undo = prepareUndo(projectFolderOf(project))
  return withService(undefined, async (service, stopped) => {
    await service.use(Project.openOrCreate(project))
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
        const script = slurmScript(folder, id, array, options)
        if (options.dryRun) return void process.stdout.write(script)
        await submit(script, wait, stopped)
      } catch (error) {
        if (error instanceof InputError) undo(id)
        throw error
      }
      if (!wait) return tell(`Submitted. For the results so far: ${exporting}`)
      table = service.scores(id)
    }
    if (table.done < table.total)
      throw new Error(
        `The jobs ended with ${table.done} of ${table.total} trainings. See their logs in ${join(folder, 'runs', id)}, then submit again.`,
      )
    tellWarnings(await loadWarnings(service, id), told)
    const { error } = service.runInfo(id)
    if (error) tell(`Run ${id}: ${error}`)
    tell(`Run ${id} is finished. For its results: ${exporting}`)
  })
}
