import { resolveStudy } from '../../src/core/study/resolve'
import { expect, test } from 'vitest'
import { runStudy } from '../core/run-study'
import { Sandbox, smallStudy } from './hyslab'
import { serviceInProcess } from './in-process'

test('adding masks trains only the new ones, and leaves the first run as it was', async () => {
  const box = new Sandbox()
  const trained = []
  const service = await serviceInProcess(box.path('p'), ({ unit }) =>
    trained.push(...(unit?.realisations ?? [])),
  )
  const { info } = await service.runDraft(smallStudy, resolveStudy(smallStudy)).outcome
  const before = box.snapshot(`p/runs/${info.id}`)

  trained.length = 0
  const longer = await (await service.extendRun(info.id, 8)).outcome
  expect(trained).toEqual([5, 6, 7])
  expect(longer.table.rows()).toEqual(runStudy({ ...smallStudy, realisations: 8 }).rows())
  expect(longer.info.extends).toBe(info.id)
  expect(box.snapshot(`p/runs/${info.id}`)).toEqual(before)
  await expect(service.extendRun(info.id, 5)).rejects.toThrow(/5 masks already/)
})
