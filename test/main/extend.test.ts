import { expect, onTestFinished, test } from 'vitest'
import { Evaluator } from '../../src/core/engine/evaluator'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { Project } from '../../src/main/project/project'
import { AppService } from '../../src/main/service'
import { runStudy } from '../core/run-study'
import { Sandbox, smallStudy } from './hyslab'

test('adding masks trains only the new ones, and leaves the first run as it was', async () => {
  const box = new Sandbox()
  const trained = []
  const inProcess = ({ onMessage }) => {
    let evaluator
    const send = ({ study, unit }) => {
      if (study) return void (evaluator = new Evaluator(study, new SeriesCache()))
      trained.push(...unit.realisations)
      const rows = evaluator.evaluate(unit)
      setImmediate(() => onMessage({ type: 'rows', rows }))
    }
    return { send, kill() {} }
  }
  const service = new AppService(inProcess, 1, console.error)
  onTestFinished(() => service.close())
  await service.use(Project.openOrCreate(box.path('p')))
  const { info } = await service.runDraft(smallStudy).outcome
  const before = box.snapshot(`p/runs/${info.id}`)

  trained.length = 0
  const longer = await service.extendRun(info.id, 8).outcome
  expect(trained).toEqual([5, 6, 7])
  expect(longer.table.rows()).toEqual(runStudy({ ...smallStudy, realisations: 8 }).rows())
  expect(longer.info.extends).toBe(info.id)
  expect(box.snapshot(`p/runs/${info.id}`)).toEqual(before)
  expect(() => service.extendRun(info.id, 5)).toThrow(/5 masks already/)
})
