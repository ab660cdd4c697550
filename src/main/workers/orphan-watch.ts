import { Worker } from 'node:worker_threads'

const WATCH = `
  const { workerData: parent } = require('node:worker_threads')
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 500)
`

/**
 * Ends this process once its parent has gone. It takes a thread, because a unit can keep the main one from
 * hearing of that for hours. Windows needs none: there Node's children end with it.
 */
export function endWithParent(parent: number): void {
  if (process.platform === 'win32') return
  // A thread reserves hundreds of megabytes of addresses for its code by default, which counts under "ulimit -v".
  new Worker(WATCH, { eval: true, workerData: parent, resourceLimits: { codeRangeSizeMb: 16 } }).unref()
}
