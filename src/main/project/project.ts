import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { ProjectStudy } from '../../core/api'
import { findFreeName, InputError } from '../../core/base'
import type { NamedPage, SavedFigure } from '../../core/figures/document'
import {
  filesOf,
  measurementsOf,
  type ProjectDevice,
  type ProjectDrive,
  type StudyTies,
} from '../../core/laboratory/records'
import type { StudyDraft } from '../../core/study/schema'
import { realPath } from '../disk'
import { explain } from '../failure'
import { confine } from './confine'
import { holdsOnly, joinDevice } from './devices'
import { MANIFEST, MANIFEST_BACKUP, projectFolderOf } from './entries'
import { ManifestFile, type Warn } from './manifest'
import { RunFolder } from './run-folder'

type NewDrive = Pick<
  ProjectDrive,
  'deviceId' | 'name' | 'studyFile' | 'dataFiles' | 'fittedTo' | 'playback' | 'summary'
>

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
    return this.find(this.studies(), id, 'study')
  }

  /** A new study gets its `ties`, and a measured one that is given none finds its device. */
  saveStudy(draft: StudyDraft, id?: string, ties: StudyTies = {}): ProjectStudy {
    if (id) return this.changeStudy(id, { draft, unfinishedDraft: undefined })
    const study = { id: randomUUID(), draft, ...ties }
    return this.manifest.edit((manifest) => {
      if (!study.deviceId) joinDevice(manifest, study)
      manifest.studies.push(study)
      return study
    })
  }

  keepUnfinishedDraft(id: string, unfinishedDraft: StudyDraft): ProjectStudy {
    return this.changeStudy(id, { unfinishedDraft })
  }

  /** For good, with a device that holds nothing else. Only for a study that has no runs. */
  removeStudy(id: string): void {
    this.manifest.edit((manifest) => {
      const own = manifest.studies.find((study) => study.id === id)
      manifest.studies = manifest.studies.filter((study) => study !== own)
      manifest.devices = manifest.devices.filter((device) => !own || !holdsOnly(manifest, device, own))
    })
  }

  setStudyDeleted(id: string, isDeleted: boolean): ProjectStudy {
    return this.changeStudy(id, { isDeleted: isDeleted || undefined })
  }

  devices(): ProjectDevice[] {
    return this.manifest.read().devices
  }

  device(id: string): ProjectDevice {
    return this.find(this.devices(), id, 'device')
  }

  /** Adds a device when no id is given. No two have the same name. */
  saveDevice(changes: Pick<ProjectDevice, 'name' | 'measurements' | 'probe'>, id?: string): ProjectDevice {
    return this.manifest.edit(({ devices }) => {
      const others = devices.filter((other) => other.id !== id)
      const named = { ...changes, name: findFreeName(changes.name.trim() || 'Untitled device', others) }
      if (id) return Object.assign(this.find(devices, id, 'device'), named)
      devices.push({ id: randomUUID(), ...named })
      return devices.at(-1)!
    })
  }

  setDeviceDeleted(id: string, isDeleted: boolean): ProjectDevice {
    return this.manifest.edit(({ devices }) =>
      Object.assign(this.find(devices, id, 'device'), { isDeleted: isDeleted || undefined }),
    )
  }

  /** `stepFile` is what the recording has become. */
  addToFit(deviceId: string, recording: string, stepFile: string): ProjectDevice {
    return this.manifest.edit(({ devices }) => {
      const device = this.find(devices, deviceId, 'device')
      const present = filesOf({ stepFiles: device.measurements?.stepFiles })
      device.measurements = { ...device.measurements, stepFiles: [...new Set([...present, stepFile])] }
      device.stepSources = { ...device.stepSources, [stepFile]: recording }
      return device
    })
  }

  /** The oldest first. */
  drives(): ProjectDrive[] {
    return this.manifest.read().drives
  }

  drive(id: string): ProjectDrive {
    return this.find(this.drives(), id, 'drive')
  }

  /** A drive that is exported again keeps its id, and so its recordings. */
  addDrive(drive: NewDrive): void {
    this.manifest.edit((manifest) => {
      const earlier = manifest.drives.find(({ studyFile }) => studyFile === drive.studyFile)
      const others = manifest.drives.filter((other) => other !== earlier)
      const own = earlier ?? { ...drive, id: randomUUID(), name: findFreeName(drive.name, others) }
      manifest.drives = [
        ...others,
        { ...own, playback: drive.playback, exportedAt: new Date().toISOString() },
      ]
    })
  }

  figures(): SavedFigure[] {
    return this.manifest.read().figures
  }

  /** Adds a figure when no id is given. That gets a name of its own, by which a command can ask for it. */
  saveFigure(figure: NamedPage, id?: string): SavedFigure {
    return this.manifest.edit(({ figures }) => {
      if (id) return Object.assign(this.find(figures, id, 'figure'), figure)
      const added = { id: randomUUID(), ...figure, name: findFreeName(figure.name, figures) }
      figures.push(added)
      return added
    })
  }

  setFigureDeleted(id: string, isDeleted: boolean): SavedFigure {
    return this.manifest.edit(({ figures }) =>
      Object.assign(this.find(figures, id, 'figure'), { isDeleted: isDeleted || undefined }),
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

  private find<E extends { id: string }>(entries: E[], id: string, noun: string): E {
    const entry = entries.find((saved) => saved.id === id)
    if (!entry) throw new InputError(`${this.name} has no ${noun} "${id}". Open the project again.`)
    return entry
  }

  /** A study that comes to read other files may then be of another device. */
  private changeStudy(id: string, changes: Partial<ProjectStudy>): ProjectStudy {
    return this.manifest.edit((manifest) => {
      const study = this.find(manifest.studies, id, 'study')
      const [before, after] = [study.draft, changes.draft ?? study.draft].map((draft) =>
        filesOf(measurementsOf(draft)),
      )
      Object.assign(study, changes)
      if (!study.isDeleted && !(study.deviceId && isDeepStrictEqual(before, after)))
        joinDevice(manifest, study)
      return study
    })
  }
}
