import { createHash, randomBytes } from 'node:crypto'
import {
  closeSync,
  createReadStream,
  createWriteStream,
  fchmodSync,
  fsyncSync,
  mkdtempSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { InputError, limits } from '../core/base'
import { parseJsonText } from '../core/data/json'
import { decodeText } from '../core/data/text'
import { realPath, rename, retryWhileInUse, tidyAway } from './disk'
import { errorCode } from './failure'

export function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex')
}

/** Reads a file that a user named. */
export function readInput(file: string, limit = limits.fileBytes): Buffer {
  const stats = statSync(file)
  if (stats.isDirectory()) throw new InputError(`${file} is a folder. Name a file instead.`)
  if (stats.size > limit)
    throw new InputError(`${file} is over the limit of ${limit / 2 ** 20} MB. Keep only the part you need.`)
  return readFileSync(file)
}

export function readJson(file: string): unknown {
  return parseJson(file, readInput(file))
}

export function parseJson(file: string, bytes: Uint8Array): unknown {
  return parseJsonText(file, decodeText(bytes))
}

/** The name of what {@link writeWhole} is still writing, or was when its process was killed. */
export function isPartialFile(name: string): boolean {
  return /\.[0-9a-f]{12}\.partial$/.test(name)
}

/** Some file systems have no permissions, or cannot flush a folder. The contents are right without either. */
function ifSupported(act: () => void): void {
  try {
    act()
  } catch {
    return
  }
}

function withOpenFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags)
  try {
    use(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

/** Text may come in pieces, so that a large file is never whole in memory. */
export type Contents = string | Uint8Array | Iterable<string>

export const piecesOf = (contents: Contents): Iterable<string | Uint8Array> =>
  typeof contents === 'string' || contents instanceof Uint8Array ? [contents] : contents

export function writeContents(file: string, contents: Contents): void {
  withOpenFile(file, 'w', (descriptor) => {
    for (const piece of piecesOf(contents)) writeFileSync(descriptor, piece)
  })
}

/** Renaming over a pipe or a device, such as /dev/null, would replace it. */
const isSpecialFile = (file: string) => statSync(file, { throwIfNoEntry: false })?.isFile() === false

/** A file that is written beside `file`, and takes its place once it is whole. */
class Replacement {
  readonly partial: string
  private readonly target: string
  private readonly mode?: number

  constructor(private readonly file: string) {
    this.mode = statSync(file, { throwIfNoEntry: false })?.mode
    this.target = this.mode === undefined ? file : realPath(file)
    this.partial = `${this.target}.${randomBytes(6).toString('hex')}.partial`
  }

  begin(): void {
    // Private until it has the old file's permissions.
    writeFileSync(this.partial, '', { flag: 'wx', mode: this.mode === undefined ? undefined : 0o600 })
  }

  commit(flush: boolean): void {
    const { mode } = this
    retryWhileInUse(() =>
      withOpenFile(this.partial, 'r+', (descriptor) => {
        if (mode !== undefined) ifSupported(() => fchmodSync(descriptor, mode))
        if (flush) fsyncSync(descriptor)
      }),
    )
    rename(this.partial, this.target)
    if (flush) ifSupported(() => withOpenFile(dirname(this.target), 'r', fsyncSync))
  }

  abandon(error: unknown): never {
    tidyAway(this.partial)
    // The error names the partial file, which the user has never heard of.
    throw errorCode(error) ? Object.assign(error as Error, { path: this.file }) : error
  }
}

/**
 * Leaves the old contents or the new, never a mixture, and with `flush` even if the power fails.
 * The write-file-atomic package will not do: it takes a short write on a full disk for a whole one.
 */
export function writeWhole(file: string, contents: Contents, { flush = true } = {}): void {
  if (isSpecialFile(file)) return writeContents(file, contents)
  const replacement = new Replacement(file)
  try {
    replacement.begin()
    writeContents(replacement.partial, contents)
    replacement.commit(flush)
  } catch (error) {
    replacement.abandon(error)
  }
}

/** Writes what `fill` puts into the file that it is given, which a worker can do. */
export type Filler<T> = (file: string) => Promise<T>

/** Has `fill` write a temporary file, which lasts while `use` reads it. */
export async function throughTemporaryFile<T>(fill: Filler<T>, use: (file: string) => unknown): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'hyslab-'))
  try {
    const result = await fill(join(folder, 'export'))
    await use(join(folder, 'export'))
    return result
  } finally {
    tidyAway(folder)
  }
}

/** As {@link writeWhole}, for contents that `fill` writes. */
export async function fillWhole<T>(file: string, fill: Filler<T>): Promise<T> {
  if (isSpecialFile(file))
    return throughTemporaryFile(fill, (filled) => pipeline(createReadStream(filled), createWriteStream(file)))
  const replacement = new Replacement(file)
  try {
    replacement.begin()
    const result = await fill(replacement.partial)
    replacement.commit(true)
    return result
  } catch (error) {
    return replacement.abandon(error)
  }
}

export function writeJson(file: string, value: unknown): void {
  writeWhole(file, JSON.stringify(value, null, 2) + '\n')
}

/** A name that is one path segment, and valid on Linux, macOS and Windows alike. */
export function portableName(name: string): string {
  const plain = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[. ]+|[. ]+$/g, '')
  const short = [...plain].slice(-60).join('') || 'untitled'
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(short) ? `_${short}` : short
}
