import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { ProjectStudy } from '../../core/api'
import { InputError } from '../../core/base'
import type { NamedPage, SavedFigure } from '../../core/figures/document'
import type { StudyDraft } from '../../core/study/schema'
import { realPath } from '../disk'
import { explain } from '../failure'
import { confine } from './confine'
import { MANIFEST, MANIFEST_BACKUP, projectFolderOf } from './entries'
import { ManifestFile, type Warn } from './manifest'
import { RunFolder } from './run-folder'

function findFreeName(wanted: string, taken: string[]): string {
  let name = wanted
  for (let number = 2; taken.includes(name); number++) name = `${wanted.slice(0, 190)} (${number})`
  return name
}

/** A project folder. The disk is the only state, so the app and the command line can share one project. */
export class Project {
  /** Set by the desktop app for a project that the user has not yet given a place. */
  isDraft = false
  private readonly manifest: ManifestFile

  private constructor(
    readonly folder: string,
    warn: Warn,
  ) {
    this.manifest = new ManifestFile(folder, warn)
  }

  static existsAt(folder: string): boolean {
    return [MANIFEST, MANIFEST_BACKUP].some((name) => existsSync(join(folder, name)))
  }

  /** `warn` hears of a recovery from the backup, now or later. */
  static open(name: string, warn: Warn = console.error): Project {
    const folder = projectFolderOf(name)
    const project = existsSync(folder) ? new Project(realPath(folder), warn) : undefined
    if (!project?.manifest.exists())
      throw new InputError(`${folder} is not a project. Choose a folder that holds a ${MANIFEST}.`)
    project.manifest.read()
    return project
  }

  /** Only ever adds to a folder, so files that are already there are safe. */
  static openOrCreate(name: string, warn: Warn = console.error): Project {
    const folder = projectFolderOf(name)
    mkdirSync(folder, { recursive: true })
    new ManifestFile(realPath(folder), warn).createIfMissing()
    return Project.open(folder, warn)
  }

  get name(): string {
    return basename(this.folder)
  }

  studies(): ProjectStudy[] {
    return this.manifest.read().studies
  }

  study(id: string): ProjectStudy {
    return this.studyAmong(this.studies(), id)
  }

  saveStudy(draft: StudyDraft, id?: string): ProjectStudy {
    if (id) return this.changeStudy(id, { draft, unfinishedDraft: undefined })
    const study = { id: randomUUID(), draft }
    this.manifest.edit(({ studies }) => studies.push(study))
    return study
  }

  keepUnfinishedDraft(id: string, unfinishedDraft: StudyDraft): ProjectStudy {
    return this.changeStudy(id, { unfinishedDraft })
  }

  /** For good. Only for a study that has no runs. */
  removeStudy(id: string): void {
    this.manifest.edit((manifest) => (manifest.studies = manifest.studies.filter((study) => study.id !== id)))
  }

  setStudyDeleted(id: string, isDeleted: boolean): ProjectStudy {
    return this.changeStudy(id, { isDeleted: isDeleted || undefined })
  }

  figures(): SavedFigure[] {
    return this.manifest.read().figures
  }

  /** Adds a figure when no id is given. That gets a name of its own, by which a command can ask for it. */
  saveFigure(figure: NamedPage, id?: string): SavedFigure {
    return this.manifest.edit(({ figures }) => {
      if (id) return Object.assign(this.figureAmong(figures, id), figure)
      const added = {
        id: randomUUID(),
        ...figure,
        name: findFreeName(
          figure.name,
          figures.map(({ name }) => name),
        ),
      }
      figures.push(added)
      return added
    })
  }

  setFigureDeleted(id: string, isDeleted: boolean): SavedFigure {
    return this.manifest.edit(({ figures }) =>
      Object.assign(this.figureAmong(figures, id), { isDeleted: isDeleted || undefined }),
    )
  }

  /** Newest first. One damaged run must not lock the user out of the others, so it is only reported. */
  runs(warn: Warn): RunFolder[] {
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

  private studyAmong(studies: ProjectStudy[], id: string): ProjectStudy {
    const study = studies.find((saved) => saved.id === id)
    if (!study) throw new InputError(`${this.name} has no study "${id}". Open the project again.`)
    return study
  }

  private figureAmong<F extends SavedFigure>(figures: F[], id: string): F {
    const figure = figures.find((saved) => saved.id === id)
    if (!figure) throw new InputError(`${this.name} has no figure "${id}". Open the project again.`)
    return figure
  }

  private changeStudy(id: string, changes: Partial<ProjectStudy>): ProjectStudy {
    return this.manifest.edit(({ studies }) => Object.assign(this.studyAmong(studies, id), changes))
  }
}
