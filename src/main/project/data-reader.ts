import { statSync } from 'node:fs'
import { dataFilesOf, requireTables } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import type { JobResult } from '../jobs/jobs'
import { cancellation, type JobRunner } from '../workers/job-runner'
import { confine } from './confine'
import { readStudyFiles, type StudyFiles } from './data-file'
import type { Project } from './project'

/** A study's two files, and one that is being previewed. */
const KEPT_READINGS = 3

interface SharedReading {
  key: string
  contents: Promise<JobResult<'readData'>>
  stopper: AbortController
  /** How many have asked for it, and not cancelled. */
  callers: number
}

/** Reads a project's data files in workers. The latest are kept, since a form checks its study at every edit. */
export class DataReader {
  private recent: SharedReading[] = []
  private kept = KEPT_READINGS

  constructor(private readonly jobs: JobRunner) {}

  /** Callers share one reading of a file, which stops once all of them have cancelled. */
  read({ folder }: Project, file: string, settings: ImportSettings = {}, signal?: AbortSignal) {
    return new Promise<JobResult<'readData'>>((resolve, reject) => {
      if (signal?.aborted) throw cancellation()
      const reading = this.share(confine(folder, file), settings)
      reading.callers++
      reading.contents.then(resolve, reject)
      signal?.addEventListener('abort', () => {
        reject(cancellation())
        if (--reading.callers === 0) reading.stopper.abort()
      })
    })
  }

  readFilesOf(project: Project, study: unknown, signal?: AbortSignal): Promise<StudyFiles> {
    // All of a study's files have to stay, or each would push out the next.
    this.kept = Math.max(this.kept, dataFilesOf(study).length + 1)
    return readStudyFiles(study, async (file, settings, takesAll) => {
      const { refusal, sha256, tables } = await this.read(project, file, settings, signal)
      return { sha256, tables: requireTables(tables, refusal, takesAll) }
    })
  }

  private share(path: string, settings: ImportSettings): SharedReading {
    const stats = statSync(path, { throwIfNoEntry: false })
    const key = JSON.stringify([path, stats?.size, stats?.ctimeMs, settings])
    const reading = this.recent.find((known) => known.key === key) ?? this.start(key, path, settings)
    this.recent = [...new Set([reading, ...this.recent])].slice(0, this.kept)
    return reading
  }

  private start(key: string, path: string, settings: ImportSettings): SharedReading {
    const stopper = new AbortController()
    const contents = this.jobs.run('readData', { path, settings }, stopper.signal)
    contents.catch(() => (this.recent = this.recent.filter((known) => known.contents !== contents)))
    return { key, contents, stopper, callers: 0 }
  }
}
