import { existsSync, lstatSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ifPresent } from '../disk'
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
  // A data folder's name has only the start of one.
  const fits = (contents: Buffer) => Boolean(checksum) && sha256(contents).startsWith(checksum)
  if (fits(bytes)) return true
  const lines = bytes.includes(0) ? undefined : bytes.toString('latin1').split(/\r?\n/)
  return ['\n', '\r\n'].some((end) => lines && fits(Buffer.from(lines.join(end), 'latin1')))
}

/** Whether a file that was copied in is gone, or has lost the checksum by which its folder is named. */
export function isDamagedData(project: string, name: string): boolean {
  const checksum = /^data\/([0-9a-f]{16})\/[^/]+$/.exec(name)?.[1]
  if (!checksum) return false
  const bytes = ifPresent(() => readFileSync(confine(project, name)))
  return !bytes || !hasChecksumButForLineEnds(bytes, checksum)
}
