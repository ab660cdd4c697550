import { createHash } from 'node:crypto'
import { readFileSync, statSync, writeFileSync } from 'node:fs'
import writeFileAtomic from 'write-file-atomic'
import { decodeText } from '../core/data/text'
import { InputError } from '../core/input-error'
import { limits } from '../core/study/limits'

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

/** Leaves the old contents or the new, never a mixture, even if the power fails. */
export function writeWhole(file: string, contents: string | Uint8Array): void {
  // Renaming over a pipe or a device, such as /dev/null, would replace it.
  const isSpecial = statSync(file, { throwIfNoEntry: false })?.isFile() === false
  if (isSpecial) return writeFileSync(file, contents)
  try {
    writeFileAtomic.sync(file, contents as string | Buffer)
  } catch (error) {
    // The error names the temporary file, which the user has never heard of.
    throw Object.assign(error as Error, { path: file })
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
