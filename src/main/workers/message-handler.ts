import { InputError } from '../../core/base'
import { hasTables, type StudyData } from '../../core/data/file-settings'
import type { OnProgress } from '../../core/data/found'
import { Evaluator } from '../../core/engine/evaluator'
import { SeriesCache } from '../../core/engine/series-cache'
import { explain } from '../failure'
import type { FromWorker, ToWorker } from './protocol'

type Reply = (message: FromWorker) => void

/** What a worker does with its messages, whichever kind of process it is. Answers keep the order of the questions. */
export function createMessageHandler(): (message: ToWorker, reply: Reply) => void {
  let run: Extract<ToWorker, { type: 'study' }> & { evaluator?: Evaluator }
  let jobData: StudyData | undefined
  let lastAnswer = Promise.resolve()

  async function runJob(
    { name, request, reusesData }: Extract<ToWorker, { type: 'job' }>,
    reply: Reply,
  ): Promise<unknown> {
    if (hasTables(request.data)) jobData = request.data
    const job = (await import('../jobs/jobs')).jobs[name] as (
      request: object,
      onProgress: OnProgress,
    ) => unknown
    return job(reusesData ? { ...request, data: jobData } : request, (share) =>
      reply({ type: 'progress', share }),
    )
  }

  async function answer(message: Exclude<ToWorker, { type: 'study' }>, reply: Reply): Promise<FromWorker> {
    try {
      if (message.type === 'job') return { type: 'answer', value: await runJob(message, reply) }
      run.evaluator ??= new Evaluator(run.study, new SeriesCache(run.data))
      return { type: 'rows', rows: run.evaluator.evaluate(message.unit) }
    } catch (thrown) {
      const error = explain(thrown)
      const problems = error instanceof InputError ? error.problems : undefined
      return { type: 'failure', message: error.message, problems }
    }
  }

  return (message, reply) => {
    lastAnswer = lastAnswer.then(async () => {
      if (message.type === 'study') run = message
      else reply(await answer(message, reply))
    })
  }
}
