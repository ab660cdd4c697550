import { statSync } from 'node:fs'
import type { AppEvent } from '../../core/api'
import { dataFilesOf, requireTables } from '../../core/data/file-settings'
import type { ImportSettings } from '../../core/data/import-settings'
import type { JobResult } from '../jobs/jobs'
import { cancellation, type JobRunner } from '../workers/job-runner'
import { confine } from './confine'
import { readStudyFiles, type StudyFiles } from './data-file'
import type { Project } from './project'

/** A study's two files, and the preview and the tables of one that is being imported. */
const KEPT_READINGS = 4

type ReadingJob = 'previewData' | 'readData'

interface SharedReading {
  key: string
  contents: Promise<unknown>
  stopper: AbortController
  /** How many have asked for it, and not cancelled. */
  callers: number
}

/** Reads a project's data files in workers. The latest are kept, since a form checks its study at every edit. */
export class DataReader {
  private recent: SharedReading[] = []
  private kept = KEPT_READINGS

  constructor(
    private readonly jobs: JobRunner,
    private readonly emit: (event: AppEvent) => void,
  ) {}

  /** Callers share one reading of a file, which stops once all of them have cancelled. */
  read<N extends ReadingJob>(
    job: N,
    { folder }: Project,
    file: string,
    settings: ImportSettings = {},
    signal?: AbortSignal,
  ) {
    return new Promise<JobResult<N>>((resolve, reject) => {
      if (signal?.aborted) throw cancellation()
      const reading = this.share(job, file, confine(folder, file), settings)
      reading.callers++
      reading.contents.then((contents) => resolve(contents as JobResult<N>), reject)
      signal?.addEventListener('abort', () => {
        reject(cancellation())
        if (--reading.callers === 0) reading.stopper.abort()
      })
    })
  }

  readFilesOf(project: Project, study: unknown, signal?: AbortSignal): Promise<StudyFiles> {
    // All of a study's files have to stay, or each would push out the next.
    this.kept = Math.max(this.kept, dataFilesOf(study).length + 2)
    return readStudyFiles(study, async (file, settings, takesAll) => {
      const { refusal, sha256, tables } = await this.read('readData', project, file, settings, signal)
      return { sha256, tables: requireTables(tables, refusal, takesAll) }
    })
  }

  private share(job: ReadingJob, file: string, path: string, settings: ImportSettings): SharedReading {
    const stats = statSync(path, { throwIfNoEntry: false })
    const key = JSON.stringify([job, path, stats?.size, stats?.ctimeMs, settings])
    const start = (): SharedReading => {
      const stopper = new AbortController()
      const contents = this.jobs.run(job, { path, settings }, stopper.signal, (share) =>
        this.emit({ type: 'reading', file, share }),
      )
      void contents
        .catch(() => (this.recent = this.recent.filter((known) => known.contents !== contents)))
        .then(() => this.emit({ type: 'reading', file }))
      return { key, contents, stopper, callers: 0 }
    }
    const reading = this.recent.find((known) => known.key === key) ?? start()
    this.recent = [...new Set([reading, ...this.recent])].slice(0, this.kept)
    return reading
  }
}
