import { createReadStream, mkdirSync, readdirSync, rmdirSync } from 'node:fs'
import { dirname, relative, resolve, sep, toNamespacedPath } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { formatList, InputError, withValue } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import { printable } from '../../core/data/wording'
import type { StudyDraft } from '../../core/study/schema'
import { errorCode } from '../failure'
import { type Contents, type Filler, fillWhole, piecesOf, throughTemporaryFile, writeWhole } from '../files'
import { isWithin } from '../project/confine'
import { checkDestination, type Protected } from '../project/destination'

export const STANDARD_OUTPUT = '-'

export function checkOutput(file: string, kept?: Protected): void {
  if (file !== STANDARD_OUTPUT) checkDestination(file, kept)
}

/** `outputs` are by their flags. */
export function checkOutputs(outputs: Record<string, string | undefined>, kept: Protected): void {
  const files = Object.values(outputs).filter((file) => file !== undefined)
  if (new Set(files.map((file) => resolve(file))).size < files.length)
    throw new InputError(
      `Two outputs go to the same place. Give each of ${formatList(Object.keys(outputs))} its own file.`,
    )
  for (const file of files) checkOutput(file, kept)
}

async function print(pieces: Iterable<string | Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
  try {
    await pipeline(pieces, process.stdout, { end: false })
  } catch (error) {
    // A reader such as `head` may leave early.
    if (errorCode(error) !== 'EPIPE') throw error
  }
}

/** JSON escapes only some control characters, and the escapes that `printable` adds are JSON's own. */
export const printJson = (value: object) =>
  print([`${JSON.stringify(value, null, 2).replace(/[^\n]+/g, printable)}\n`])

/** Makes the file's folder for `write`, and takes it away again if that fails. */
async function inFolderOf<T>(file: string, write: () => T | Promise<T>): Promise<T> {
  const folder = dirname(resolve(file))
  const firstMade = mkdirSync(folder, { recursive: true })
  try {
    return await write()
  } catch (error) {
    // On Windows, some releases of Node give that folder with the prefix of long paths.
    if (firstMade) removeEmptyFolders(toNamespacedPath(folder), toNamespacedPath(firstMade))
    throw error
  }
}

function removeEmptyFolders(folder: string, outermost: string): void {
  for (let at = folder; isWithin(outermost, at) && readdirSync(at).length === 0; at = dirname(at))
    rmdirSync(at)
}

export function writeOutput(file: string, contents: Contents): Promise<void> {
  return file === STANDARD_OUTPUT
    ? print(piecesOf(contents))
    : inFolderOf(file, () => writeWhole(file, contents))
}

export function fillOutput<T>(file: string, fill: Filler<T>): Promise<T> {
  if (file === STANDARD_OUTPUT) return throughTemporaryFile(fill, (filled) => print(createReadStream(filled)))
  return inFolderOf(file, () => fillWhole(file, fill))
}

/** How a study that is written to `out` has to name a data file. Every system understands forward slashes. */
export function pathAsSeenFrom(out: string | undefined, file: string): string {
  const path = out && out !== STANDARD_OUTPUT ? relative(dirname(resolve(out)), resolve(file)) : resolve(file)
  return path.replaceAll(sep, '/')
}

/** `paths` are where the study's data files are, in their order. */
export async function writeStudy(
  out: string,
  draft: StudyDraft,
  paths = dataFilesOf(draft).map(({ file }) => file),
): Promise<void> {
  const placed = dataFilesOf(draft).reduce(
    (at, { path }, f) => withValue(at, path, pathAsSeenFrom(out, paths[f])),
    draft,
  )
  await writeOutput(out, `${JSON.stringify(placed, null, 2)}\n`)
}
