import { expect, test } from 'vitest'
import { resolveStudy } from '../../src/core/study/resolve'
import { WorkerPool } from '../../src/main/workers/pool'
import type { StartWorker } from '../../src/main/workers/protocol'
import { smallStudy } from './hyslab'

/** Six units on two stand-in workers, which answer with the unit's number unless `crashes` says otherwise. */
function runPool(crashes: (unit: number) => boolean, stopAfter = Infinity) {
  const answers: number[] = []
  const alive = new Set<object>()
  const startWorker: StartWorker = (listener) => {
    alive.add(listener)
    const answer = (unit: number) => {
      if (!alive.has(listener)) return
      if (crashes(unit)) listener.onExit('SIGKILL')
      else listener.onMessage({ type: 'rows', rows: Float64Array.of(unit) })
    }
    return {
      send: (message) => message.type === 'unit' && setImmediate(answer, message.unit.realisations[0]),
      kill: () => alive.delete(listener),
    }
  }
  const stopper = new AbortController()
  const batch = {
    study: resolveStudy(smallStudy),
    units: [0, 1, 2, 3, 4, 5].map((r) => ({ points: [0], realisations: [r] })).values(),
    onRows: ([unit]: Float64Array) => answers.push(unit) === stopAfter && stopper.abort(),
  }
  return { answers, alive, ended: new WorkerPool(startWorker, 2).run(batch, stopper.signal) }
}

test('the units of a crashed worker are done again, once each', async () => {
  const doomed = new Set([0, 5])
  const { answers, ended } = runPool((unit) => doomed.delete(unit))
  await ended
  expect(answers.sort()).toEqual([0, 1, 2, 3, 4, 5])
})

test('a unit that always crashes fails the batch', async () => {
  await expect(runPool((unit) => unit === 2).ended).rejects.toThrow(/stopped 3 times.*SIGKILL/)
})

test('cancelling kills the busy workers', async () => {
  const { answers, alive, ended } = runPool(() => false, 1)
  await ended
  expect(answers).toEqual([0])
  expect(alive.size).toBe(0)
})
