import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import { explain } from '../failure'
import { writeWhole } from '../files'
import { Project } from '../project/project'

const noteFile = () => join(app.getPath('userData'), 'last-project.txt')

/** Undefined on the first start, or when the folder has been moved. */
export function lastProject(): string | undefined {
  const folder = existsSync(noteFile()) ? readFileSync(noteFile(), 'utf8') : undefined
  return folder && Project.existsAt(folder) ? folder : undefined
}

export function rememberProject(folder: string): void {
  try {
    mkdirSync(app.getPath('userData'), { recursive: true })
    writeWhole(noteFile(), folder)
  } catch (error) {
    // The project is open all the same.
    console.error(`The project will not reopen by itself: ${explain(error).message}`)
  }
}
