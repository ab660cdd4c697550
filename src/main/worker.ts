// The entry of a worker: an Electron utility process in the app, and a forked Node process elsewhere.
import { Evaluator } from '../core/engine/evaluator'
import { SeriesCache } from '../core/engine/series-cache'
import { InputError } from '../core/input-error'
import { explain } from './failure'
import { endWithParent } from './workers/orphan-watch'
import type { FromWorker, ToWorker } from './workers/protocol'

let run: Extract<ToWorker, { type: 'study' }> & { evaluator?: Evaluator }
let lastAnswer = Promise.resolve()

async function answer(message: Exclude<ToWorker, { type: 'study' }>): Promise<FromWorker> {
  try {
    if (message.type === 'errand') {
      const errand = (await import('./errands/errands')).errands[message.name] as (
        ...args: unknown[]
      ) => unknown
      return { type: 'answer', value: await errand(...message.args) }
    }
    run.evaluator ??= new Evaluator(run.study, new SeriesCache(run.data))
    return { type: 'rows', rows: run.evaluator.evaluate(message.unit) }
  } catch (thrown) {
    const error = explain(thrown)
    return {
      type: 'failure',
      message: error.message,
      problems: error instanceof InputError ? error.problems : undefined,
    }
  }
}

/** Answers keep the order of the questions. */
function handle(message: ToWorker, reply: (message: FromWorker) => void): void {
  lastAnswer = lastAnswer.then(async () => {
    if (message.type === 'study') run = message
    else reply(await answer(message))
  })
}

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
