import { existsSync, lstatSync, mkdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { portableName, sha256, writeWhole } from '../files'
import { confine } from './confine'

const GIT_ATTRIBUTES =
  '# Runs check their data byte for byte, so git must leave its line ends alone.\n/data/*/* -text\n'

export const dataFolderOf = (bytes: Uint8Array) => `data/${sha256(bytes).slice(0, 16)}`

/**
 * Copies a data file into a project, and returns the name by which a study reads it. Other contents get another
 * folder, so old runs keep their data.
 */
export function addDataFile(
  project: string,
  fileName: string,
  bytes: Uint8Array,
): { name: string; isNew: boolean } {
  const name = `${dataFolderOf(bytes)}/${portableName(fileName)}`
  const path = confine(project, name)
  mkdirSync(dirname(path), { recursive: true })
  const isNew = !existsSync(path)
  writeWhole(path, bytes)
  const attributes = join(project, '.gitattributes')
  if (!lstatSync(attributes, { throwIfNoEntry: false })) writeWhole(attributes, GIT_ATTRIBUTES)
  return { name, isNew }
}

/** Also true of a text file whose line ends git has changed, in a project that has no attributes of ours. */
export function hasChecksumButForLineEnds(bytes: Buffer, checksum: string): boolean {
  if (sha256(bytes) === checksum) return true
  const lines = bytes.includes(0) ? undefined : bytes.toString('latin1').split(/\r?\n/)
  return ['\n', '\r\n'].some((end) => lines && sha256(Buffer.from(lines.join(end), 'latin1')) === checksum)
}
