import { constants, setPriority } from 'node:os'
import { utilityProcess, type UtilityProcess } from 'electron'
import { buildPaths } from '../build-paths'
import type { StartWorker } from '../workers/protocol'

/** Workers take every core, and the window must still get its turn. */
function yieldToWindow(pid?: number): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL)
  } catch {
    // The worker has ended already, or the app itself runs at a lower priority than this.
  }
}

export const startUtilityWorker: StartWorker = ({ onMessage, onExit }) => {
  const child = utilityProcess.fork(buildPaths.worker, [], { serviceName: 'hyslab-worker' })
  const spawned = new Promise<void>((resolve) => child.once('spawn', resolve))
  child.once('spawn', () => yieldToWindow(child.pid))
  let hasExited = false
  child.on('message', onMessage)
  child.once('exit', (code) => {
    hasExited = true
    onExit(`exit code ${code}`)
  })
  // A process cannot be killed before it has spawned, and posting to one that has exited can crash this one.
  const whileAlive = (act: (child: UtilityProcess) => void) =>
    void spawned.then(() => hasExited || act(child))
  return {
    send: (message) => whileAlive((alive) => alive.postMessage(message)),
    kill: () => whileAlive((alive) => alive.kill()),
  }
}
