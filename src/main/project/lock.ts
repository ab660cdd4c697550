// A lock between processes, which may be on different machines. Each contender puts down a claim, an empty file
// in its own name, and holds the lock if it then finds no other. Since no two ever share a name, clearing away a
// dead process's claim cannot remove a living one's, as it can with packages that share one lock file.
import { randomBytes } from 'node:crypto'
import { lstatSync, readdirSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { retryWhileInUse, sleep, tidyAway } from '../disk'
import { errorCode } from '../failure'
import { sha256 } from '../files'

/** The lock is held for one write. This is for claims whose process cannot be asked, or whose number is in new use. */
const ABANDONED_MILLISECONDS = 30_000
const LONGEST_PAUSE_MILLISECONDS = 200
/** Long enough for any one claim to count as abandoned. */
const LONGEST_WAIT_MILLISECONDS = 2 * ABANDONED_MILLISECONDS

const CLAIM = /^\.lock-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}$/
const THIS_MACHINE = sha256(Buffer.from(hostname())).slice(0, 8)

/** How this process's claims begin. One that it could not take back is no rival. */
const OWN_CLAIMS = `.lock-${THIS_MACHINE}-${process.pid}-${randomBytes(2).toString('hex')}`
let claimCount = 0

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
function findRival(folder: string, own: string): string | undefined {
  const timeOf = (claim: string) =>
    retryWhileInUse(() => lstatSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs)
  const now = timeOf(own) ?? Date.now()
  return readdirSync(folder).find((claim) => {
    if (claim === own || !isLockFile(claim)) return false
    const age = Math.abs(now - (timeOf(claim) ?? now))
    if (age < ABANDONED_MILLISECONDS && !claim.startsWith(OWN_CLAIMS) && !hasDied(claim)) return true
    tidyAway(join(folder, claim))
    return false
  })
}

function putDown(folder: string): string {
  const claim = OWN_CLAIMS + (claimCount++ % 2 ** 16).toString(16).padStart(4, '0')
  try {
    writeFileSync(join(folder, claim), '', { flag: 'wx' })
    return claim
  } catch (error) {
    throw Object.assign(error as Error, { path: folder })
  }
}

/** Does `work` while no other process does any under the lock of this folder. It must not take the lock again. */
export function withLock<T>(folder: string, work: () => T): T {
  const deadline = performance.now() + LONGEST_WAIT_MILLISECONDS
  for (let pause = 4; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    const claim = putDown(folder)
    try {
      const rival = findRival(folder, claim)
      if (!rival) return work()
      if (performance.now() > deadline)
        throw new Error(
          `Another process has kept ${folder} locked for a minute. Close other copies of Hysteresis Lab, or delete ${rival} there, and try again. What was saved before is intact.`,
        )
    } finally {
      tidyAway(join(folder, claim), { wait: true })
    }
    // At random, or two that saw each other's claims would meet again.
    sleep(Math.random() * pause)
  }
}
