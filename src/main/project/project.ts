import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs'
import { basename, join } from 'node:path'
import { z } from 'zod'
import type { ProjectStudy } from '../../core/api'
import { InputError } from '../../core/input-error'
import { valueAt } from '../../core/study/paths'
import type { StudyDraft } from '../../core/study/schema'
import { explain } from '../failure'
import { readJson, writeJson } from '../files'
import { confine } from './confine'
import { DataStore } from './data-store'
import { MANIFEST } from './entries'
import { RunFolder } from './run-folder'

const FORMAT_VERSION = 1

// Loose, so that saving keeps what a later release has added within the same format.
const manifestSchema = z.looseObject({
  formatVersion: z.literal(FORMAT_VERSION),
  studies: z.array(
    z.looseObject({
      id: z.string(),
      draft: z.record(z.string(), z.unknown()),
      isDeleted: z.boolean().optional(),
    }),
  ),
})

/** A project folder. The disk is the only state, so the app and the command line can share one project. */
export class Project {
  /** Set by the desktop app for a project that the user has not yet given a place. */
  isDraft = false
  readonly data: DataStore

  private constructor(readonly folder: string) {
    this.data = new DataStore(folder)
  }

  static existsAt(folder: string): boolean {
    return existsSync(join(folder, MANIFEST))
  }

  static open(folder: string): Project {
    if (!Project.existsAt(folder))
      throw new InputError(`${folder} is not a project. Choose a folder that holds a ${MANIFEST}.`)
    const project = new Project(realpathSync(folder))
    project.readManifest()
    return project
  }

  /** Only ever adds to a folder, so files that are already there are safe. */
  static openOrCreate(folder: string): Project {
    if (!Project.existsAt(folder)) {
      mkdirSync(folder, { recursive: true })
      writeJson(join(folder, MANIFEST), { formatVersion: FORMAT_VERSION, studies: [] })
    }
    return Project.open(folder)
  }

  get name(): string {
    return basename(this.folder)
  }

  studies(): ProjectStudy[] {
    return this.readManifest().studies
  }

  study(id: string): ProjectStudy {
    const study = this.studies().find((saved) => saved.id === id)
    if (!study) throw new InputError(`${this.name} has no study "${id}". Open the project again.`)
    return study
  }

  saveStudy(draft: StudyDraft, id?: string): ProjectStudy {
    return this.put({ ...(id ? this.study(id) : { id: randomUUID() }), draft })
  }

  setStudyDeleted(id: string, isDeleted: boolean): ProjectStudy {
    return this.put({ ...this.study(id), isDeleted: isDeleted || undefined })
  }

  /** Newest first. One damaged run must not lock the user out of the others, so it is only reported. */
  runs(warn: (message: string) => void): RunFolder[] {
    const folder = confine(this.folder, 'runs')
    const ids = existsSync(folder) ? readdirSync(folder) : []
    return ids
      .filter((id) => existsSync(join(folder, id, 'run.json')))
      .flatMap((id) => {
        try {
          return [RunFolder.open(this.folder, id)]
        } catch (error) {
          warn(`Skipping run ${id}: ${explain(error).message}`)
          return []
        }
      })
      .sort((a, b) => b.info.createdAt.localeCompare(a.info.createdAt))
  }

  private put(study: ProjectStudy): ProjectStudy {
    const manifest = this.readManifest()
    const at = manifest.studies.findIndex(({ id }) => id === study.id)
    manifest.studies[at < 0 ? manifest.studies.length : at] = { ...study }
    writeJson(confine(this.folder, MANIFEST), manifest)
    return study
  }

  private readManifest(): z.infer<typeof manifestSchema> {
    const file = confine(this.folder, MANIFEST)
    const json = readJson(file)
    const version = valueAt(json, 'formatVersion')
    if (typeof version === 'number' && version > FORMAT_VERSION)
      throw new InputError(
        `${file} has format ${version}, and this release reads format ${FORMAT_VERSION}. Update Hysteresis Lab to open it.`,
      )
    const { data, error } = manifestSchema.safeParse(json)
    if (data) return data
    const at = error.issues[0].path.join('.') || 'its top level'
    throw new InputError(
      `${file} is damaged at ${at}, or belongs to another program. Restore it from a backup, or choose another folder.`,
    )
  }
}
