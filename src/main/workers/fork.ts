import { fork } from 'node:child_process'
import { addressSpaceFlags } from './address-space'
import type { FromWorker, StartWorker } from './protocol'

/** Workers for the hosts that run on plain Node. */
export function forkedWorkers(script: string): StartWorker {
  return ({ onMessage, onExit }) => {
    const child = fork(script, [String(process.pid)], {
      serialization: 'advanced',
      execArgv: addressSpaceFlags(),
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    })
    child.on('message', (message) => onMessage(message as FromWorker))
    child.on('error', (error) => onExit(error.message))
    child.on('exit', (code, signal) => onExit(signal ?? `exit code ${code}`))
    // Sending fails only to a worker that has ended, and its exit gives the real cause.
    return { send: (message) => child.send(message, () => {}), kill: () => child.kill('SIGKILL') }
  }
}
