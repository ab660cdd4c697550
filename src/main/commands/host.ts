import type { Readable } from 'node:stream'
import { buildPaths } from '../build-paths'
import { forkedWorkers } from '../workers/fork'
import type { StartWorker } from '../workers/protocol'

/** What the commands need of the program that runs them. That is Node, unless the desktop app puts its own parts here. */
export const host = {
  workers: (): StartWorker => forkedWorkers(buildPaths.worker),
  standardInput: (): Readable => process.stdin,
  /** Whether `process.execPath` runs a script. */
  isNode: true,
}
