import { createHash, randomBytes } from 'node:crypto'
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { InputError, limits } from '../core/base'
import { decodeText } from '../core/data/text'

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
  const text = decodeText(bytes)
  try {
    return JSON.parse(text)
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, ' ')
    const position = /at position (\d+)/.exec(cause)?.[1]
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length},` : ''
    throw new InputError(
      `${file}${line} is not valid JSON (${cause}). Look for a stray comma, a comment or a missing quote.`,
    )
  }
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

/**
 * Leaves the old contents or the new, never a mixture, and with `flush` even if the power fails.
 * The write-file-atomic package will not do: it takes a short write on a full disk for a whole one.
 */
export function writeWhole(file: string, contents: string | Uint8Array, { flush = true } = {}): void {
  const old = statSync(file, { throwIfNoEntry: false })
  // Renaming over a pipe or a device, such as /dev/null, would replace it.
  if (old?.isFile() === false) return writeFileSync(file, contents)
  const target = old ? realpathSync(file) : file
  const partial = `${target}.${randomBytes(6).toString('hex')}.partial`
  try {
    withOpenFile(partial, 'wx', (descriptor) => {
      if (old) ifSupported(() => fchmodSync(descriptor, old.mode))
      writeFileSync(descriptor, contents)
      if (flush) fsyncSync(descriptor)
    })
    renameSync(partial, target)
  } catch (error) {
    rmSync(partial, { force: true })
    // The error names the partial file, which the user has never heard of.
    throw Object.assign(error as Error, { path: file })
  }
  if (flush) ifSupported(() => withOpenFile(dirname(target), 'r', fsyncSync))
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
