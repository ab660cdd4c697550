// Removing, renaming, copying and resolving paths in ways that also hold on Windows. There, Node's own rmSync and
// cpSync do nothing, or crash, under a path that is not ASCII in many releases from 22 to 24.
import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { errorCode } from './failure'

/** What Windows, or a share that it serves, answers while another program has the file, or one in the folder, open. */
const IN_USE = ['EPERM', 'EBUSY', 'EACCES', 'ENOTEMPTY']
const PATIENCE_MILLISECONDS = 5000

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

/** Antivirus programs and sync services open each new file for a moment, so `act` is tried for a few seconds. */
export function retryWhileInUse<T>(act: () => T): T {
  const deadline = performance.now() + PATIENCE_MILLISECONDS
  for (let pause = 10; ; pause = Math.min(2 * pause, 250))
    try {
      return act()
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) ?? '') || performance.now() > deadline) throw error
      sleep(pause)
    }
}

export function rename(from: string, to: string): void {
  retryWhileInUse(() => renameSync(from, to))
}

/** Gives nothing if the file that `act` needs is not there. */
export function ifPresent<T>(act: () => T): T | undefined {
  try {
    return act()
  } catch (error) {
    // A network file system says ESTALE of a file that another machine has removed.
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ESTALE') return undefined
    throw error
  }
}

function removeOnce(path: string): void {
  ifPresent(() => {
    if (!lstatSync(path).isDirectory()) return unlinkSync(path)
    for (const name of readdirSync(path)) removeOnce(join(path, name))
    rmdirSync(path)
  })
}

/** Removes a file, or a folder with all in it, if it is there. A link is removed, and not followed. */
export function remove(path: string): void {
  retryWhileInUse(() => removeOnce(path))
}

/** Removes something that does no harm where it stays, and so must not fail the work that left it. */
export function tidyAway(path: string, { wait = false } = {}): void {
  try {
    if (wait) remove(path)
    else removeOnce(path)
  } catch (error) {
    if (!errorCode(error)) throw error
  }
}

/** Copies the files in a folder, and the folders in it, apart from the entries of `from` that `except` names. */
export function copyFolder(from: string, to: string, except: string[] = []): void {
  mkdirSync(to, { recursive: true })
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (except.includes(entry.name)) continue
    const [source, copy] = [join(from, entry.name), join(to, entry.name)]
    if (entry.isDirectory()) copyFolder(source, copy)
    else retryWhileInUse(() => copyFileSync(source, copy))
  }
}

/**
 * The one name of a place: with no links, and with its letters in the case that they have on disk.
 * The part of the path that does not exist yet stays as it is.
 */
export function realPath(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false }))
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
  try {
    return realpathSync.native(path)
  } catch {
    // Some of Windows' virtual drives cannot answer. This follows links too, but keeps the case that was typed.
    return realpathSync(path)
  }
}
