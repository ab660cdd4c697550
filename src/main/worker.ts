// The entry of a worker: an Electron utility process in the app, and a forked Node process elsewhere.
import { Evaluator } from '../core/engine/evaluator'
import { InputError } from '../core/input-error'
import type { FromWorker, ToWorker } from './workers/protocol'

let run: Extract<ToWorker, { type: 'study' }> & { evaluator?: Evaluator }

function handle(message: ToWorker, reply: (message: FromWorker) => void): void {
  if (message.type === 'study') {
    run = message
    return
  }
  try {
    run.evaluator ??= new Evaluator(run.study, run.data)
    reply({ type: 'rows', rows: run.evaluator.evaluate(message.unit) })
  } catch (error) {
    const problems = error instanceof InputError ? error.problems : undefined
    reply({ type: 'failure', message: String(error), problems })
  }
}

const { parentPort } = process
if (parentPort) {
  parentPort.on('message', ({ data }) => handle(data, (reply) => parentPort.postMessage(reply)))
} else {
  const exitIfOrphaned = (error: Error | null) => error && process.exit()
  process.on('message', (message: ToWorker) =>
    handle(message, (reply) => process.send?.(reply, exitIfOrphaned)),
  )
  process.on('disconnect', () => process.exit())
  // Ctrl-C reaches the whole process group, but the parent decides how to stop.
  process.on('SIGINT', () => {})
}
