import { spawn } from 'node:child_process'
import { endWithParent } from '../workers/orphan-watch'

const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Calls `work` in a Node that has these flags. If this one lacks them, it runs the command again, and ends as that does. */
export function withNodeFlags(flags: string[], work: () => void): void {
  const { HYSLAB_RESTARTED_BY: parent } = process.env
  if (flags.every((flag) => process.execArgv.includes(flag))) {
    delete process.env.HYSLAB_RESTARTED_BY
    if (parent) endWithParent(Number(parent))
    return work()
  }
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: { ...process.env, HYSLAB_RESTARTED_BY: String(process.pid) },
  })
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal))
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal)
  })
}
