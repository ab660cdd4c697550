import { createReadStream, mkdirSync, readdirSync, rmdirSync } from 'node:fs'
import { dirname, relative, resolve, sep, toNamespacedPath } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { formatList, InputError, withValue } from '../../core/base'
import { dataFilesOf } from '../../core/data/file-settings'
import type { StudyDraft } from '../../core/study/schema'
import { errorCode } from '../failure'
import { type Contents, type Filler, fillWhole, piecesOf, throughTemporaryFile, writeWhole } from '../files'
import { isWithin } from '../project/confine'
import { checkDestination, type Protected } from '../project/destination'
import { jsonPieces } from './json-text'
import { reportsJson } from './report'

export const STANDARD_OUTPUT = '-'

export function checkOutput(file: string, kept?: Protected): void {
  if (file !== STANDARD_OUTPUT) checkDestination(file, kept)
}

/** `outputs` are by their flags. The JSON holds what `--out` would, but none of the others. */
export function checkOutputs(outputs: Record<string, string | undefined>, kept: Protected): void {
  const printed = Object.keys(outputs).filter((flag) => flag !== '--out' && outputs[flag] === STANDARD_OUTPUT)
  if (reportsJson() && printed.length > 0)
    throw new InputError(`--json takes standard output. Give ${formatList(printed)} a file.`)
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

export const printJson = (document: Record<string, unknown>) => print(jsonPieces(document))

export const printText = (text: string) => writeOutput(STANDARD_OUTPUT, `${text}\n`)

/** The lines of a table for a terminal. */
export function inColumns(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)))
  return rows.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  )
}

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

/** With `--json`, the document stands in for what would go to standard output. */
export async function writeOutput(file: string, contents: Contents): Promise<void> {
  if (file !== STANDARD_OUTPUT) await inFolderOf(file, () => writeWhole(file, contents))
  else if (!reportsJson()) await print(piecesOf(contents))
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
export const studyAsSeenFrom = (
  out: string,
  draft: StudyDraft,
  paths = dataFilesOf(draft).map(({ file }) => file),
) => dataFilesOf(draft).reduce((at, { path }, f) => withValue(at, path, pathAsSeenFrom(out, paths[f])), draft)

export function writeStudy(out: string, draft: StudyDraft, paths?: string[]): Promise<void> {
  return writeOutput(out, `${JSON.stringify(studyAsSeenFrom(out, draft, paths), null, 2)}\n`)
}
