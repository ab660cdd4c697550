import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readyStudy } from '../../src/core/study/ready-studies'
import { gatherDevicePage } from '../../src/main/laboratory/device-page'
import { addDataFile } from '../../src/main/project/data-store'
import { Sandbox } from './hyslab'
import { serviceInProcess } from './in-process'

test("a device's page keeps the rows of runs under way when its first run has finished", async () => {
  let isHeld = false
  // Of all that goes to a worker, only jobs have a name.
  const service = await serviceInProcess(
    new Sandbox().path('p'),
    (message) => isHeld && !message.name && new Promise(() => {}),
  )
  const { name } = addDataFile(
    service.project.folder,
    'a.csv',
    readFileSync('resources/example-measurement.csv'),
  )
  const start = (task) => {
    const draft = readyStudy('A', { kind: 'measured', file: name, model: 'preisach' }, [-3, 3], task)
    const small = { ...draft, realisations: 1, split: { train: 300, test: 100 } }
    return service.startRun(service.project.saveStudy(small).id)
  }
  const { info } = await (await start('capacity')).outcome
  isHeld = true
  await start('memory')
  const { answers } = await gatherDevicePage(service, { runId: info.id })
  expect(answers.map(({ task, isComplete }) => [task, isComplete])).toEqual([
    ['Capacities', true],
    ['Memory', false],
  ])
})
