import { existsSync, readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { dataFilesOf } from '../../core/data/file-settings'
import type { StudyDraft } from '../../core/study/schema'
import { tidyAway } from '../disk'
import { JobRunner } from '../workers/job-runner'
import { confine } from './confine'
import { filesReadBy } from './destination'
import { Project } from './project'

/** The files that were imported into a project, and that no study has used yet. A file that is only looked at goes again. */
export class Imports {
  private readonly unused = new Set<string>()

  constructor(private readonly jobs: JobRunner) {}

  /** `source` is the file's bytes, or its path. */
  async add({ folder }: Project, name: string, source: Uint8Array | string): Promise<string> {
    return this.hold(await this.jobs.run('addDataFile', { folder, name, source }))
  }

  /** Packs files of the project into one archive, which is an import like any other. */
  async join({ folder }: Project, files: string[]): Promise<string> {
    const paths = [...new Set(files)].map((file) => confine(folder, file))
    return this.hold(await this.jobs.run('joinDataFiles', { folder, paths }))
  }

  private hold({ name, isNew }: { name: string; isNew: boolean }): string {
    if (isNew) this.unused.add(name)
    return name
  }

  /** A file stays for good once a study has named it, since undo may go back to that. */
  keepFilesOf(draft: StudyDraft): void {
    for (const { file } of dataFilesOf(draft)) this.unused.delete(file)
  }

  discard(project: Project, files = [...this.unused]): void {
    const unused = files.filter((file) => this.unused.has(file))
    // Another process may have made a study of the same file.
    const used = unused.length > 0 ? filesReadBy(project) : []
    for (const path of unused
      .filter((file) => !used.includes(file))
      .map((file) => confine(project.folder, file))) {
      tidyAway(path)
      if (existsSync(dirname(path)) && readdirSync(dirname(path)).length === 0) tidyAway(dirname(path))
    }
  }
}
