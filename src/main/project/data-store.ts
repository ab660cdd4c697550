import { mkdirSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { dataSections } from '../../core/data/file-settings'
import { portableName, sha256, writeWhole } from '../files'
import { confine } from './confine'
import { filesOf, readDataFile, type DataFile, type StudyFiles } from './data-file'

/** The data files of one project. */
export class DataStore {
  /** The last files read are kept, since the form checks at every keystroke. */
  private recent: { key: string; file: DataFile }[] = []

  constructor(private readonly project: string) {}

  /** Returns the name by which a study reads it. Other contents get another folder, so old runs keep their data. */
  add(fileName: string, bytes: Uint8Array): string {
    const name = `data/${sha256(bytes).slice(0, 16)}/${portableName(fileName)}`
    const path = this.pathOf(name)
    mkdirSync(dirname(path), { recursive: true })
    writeWhole(path, bytes)
    return name
  }

  pathOf(name: string): string {
    return confine(this.project, name)
  }

  of(study: unknown): StudyFiles {
    return filesOf(study, (name, settings) => {
      const path = this.pathOf(name)
      const stats = statSync(path, { throwIfNoEntry: false })
      const key = JSON.stringify([path, stats?.size, stats?.ctimeMs, settings])
      const known = this.recent.find((entry) => entry.key === key)
      if (known) return known.file
      const file = readDataFile(path, settings)
      this.recent = [{ key, file }, ...this.recent].slice(0, dataSections.length)
      return file
    })
  }
}
