// A lock between processes, which may be on different machines. Each contender puts down a claim, an empty file
// in its own name, and holds the lock if it then finds no other. Since no two ever share a name, clearing away a
// dead process's claim cannot remove a living one's, as it can with packages that share one lock file.
import { randomBytes } from 'node:crypto'
import { lstatSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { errorCode } from '../failure'
import { sha256 } from '../files'

/** The lock is held for one write. This is for claims whose process cannot be asked, or whose number is in new use. */
const ABANDONED_MILLISECONDS = 30_000
const LONGEST_PAUSE_MILLISECONDS = 200

const CLAIM = /^\.lock-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}$/
const THIS_MACHINE = sha256(Buffer.from(hostname())).slice(0, 8)

export function isLockFile(name: string): boolean {
  return CLAIM.test(name)
}

function hasDied(claim: string): boolean {
  const [, machine, pid] = CLAIM.exec(claim)!
  if (machine !== THIS_MACHINE) return false
  try {
    return !process.kill(Number(pid), 0)
  } catch (error) {
    return errorCode(error) !== 'EPERM'
  }
}

/** Times are compared between files, because the clocks of a cluster's machines may differ. */
function hasRival(folder: string, own: string): boolean {
  const timeOf = (claim: string) => lstatSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs
  const now = timeOf(own) ?? Date.now()
  return readdirSync(folder).some((claim) => {
    if (claim === own || !isLockFile(claim)) return false
    const age = Math.abs(now - (timeOf(claim) ?? now))
    if (age < ABANDONED_MILLISECONDS && !hasDied(claim)) return true
    rmSync(join(folder, claim), { recursive: true, force: true })
    return false
  })
}

function putDown(folder: string): string {
  const claim = `.lock-${THIS_MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}`
  try {
    writeFileSync(join(folder, claim), '', { flag: 'wx' })
    return claim
  } catch (error) {
    throw Object.assign(error as Error, { path: folder })
  }
}

/** Does `work` while no other process does any under the lock of this folder. It must not take the lock again. */
export function withLock<T>(folder: string, work: () => T): T {
  for (let pause = 4; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    const claim = putDown(folder)
    try {
      if (!hasRival(folder, claim)) return work()
    } finally {
      rmSync(join(folder, claim), { force: true })
    }
    // At random, or two that saw each other's claims would meet again.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * pause)
  }
}
