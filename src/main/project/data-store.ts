import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { portableName, sha256, writeWhole } from '../files'
import { confine } from './confine'

/**
 * Copies a data file into a project, and returns the name by which a study reads it. Other contents get another
 * folder, so old runs keep their data.
 */
export function addDataFile(project: string, fileName: string, bytes: Uint8Array): string {
  const name = `data/${sha256(bytes).slice(0, 16)}/${portableName(fileName)}`
  const path = confine(project, name)
  mkdirSync(dirname(path), { recursive: true })
  writeWhole(path, bytes)
  return name
}
