// The entry of a worker: an Electron utility process in the app, and a forked Node process elsewhere.
import { useAccelerator } from '../native/accelerator'
import { mendTextDecoder } from '../native/text-decoder'
import { compileLater } from './workers/compile-later'
import { createMessageHandler } from './workers/message-handler'
import { endWithParent } from './workers/orphan-watch'
import type { ToWorker } from './workers/protocol'

compileLater()
mendTextDecoder()
useAccelerator()
const handle = createMessageHandler()
const { parentPort } = process
if (parentPort) {
  parentPort.on('message', ({ data }) => handle(data, (reply) => parentPort.postMessage(reply)))
} else {
  endWithParent(Number(process.argv[2]))
  const exitIfOrphaned = (error: Error | null) => error && process.exit()
  process.on('message', (message: ToWorker) =>
    handle(message, (reply) => process.send?.(reply, exitIfOrphaned)),
  )
  process.on('disconnect', () => process.exit())
  // Ctrl-C reaches the whole process group, but the parent decides how to stop.
  process.on('SIGINT', () => {})
}
