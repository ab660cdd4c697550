// What a project takes in from a study file, and what its zip file passes on.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { deliverAsDownload } from '../../src/main/delivery'
import { remove } from '../../src/main/disk'
import { projectExport } from '../../src/main/exports'
import { isWindows } from './hyslab'
import { InProcessSandbox, serviceInProcess } from './in-process'

const SERIES = `x\n${Array.from({ length: 300 }, (_, k) => Math.sin(k / 3) + Math.sin(k / 7)).join('\n')}\n`

const studyOf = (file) => ({ task: { kind: 'series', file }, input: { maskLength: 5 }, realisations: 1 })

/** A study file in the folder "theirs", with a data file beside it and another above it. */
function withStudy(file) {
  const box = new InProcessSandbox()
  mkdirSync(box.path('theirs'))
  for (const name of ['private.csv', 'theirs/own.csv']) box.write(name, SERIES)
  symlinkSync(box.folder, box.path('theirs', 'link'), 'junction')
  box.write('theirs/study.json', studyOf(file.replace('ABSOLUTE', box.path('private.csv'))))
  return box
}

const copying = (box) =>
  `Warning: ${box.path('private.csv')} is outside the study file's folder, and is copied`

test.each(['../private.csv', 'ABSOLUTE', 'link/private.csv'])(
  '%s is named as it is copied into a project',
  async (file) => {
    const box = withStudy(file)
    expect(await box.hyslab('run', 'theirs/study.json', '--project', 'project')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(copying(box)),
    })
  },
)

test.skipIf(isWindows)('so it is for a cluster', async () => {
  const box = withStudy('../private.csv')
  const { stderr } = await box.hyslab(
    'slurm',
    'theirs/study.json',
    '--project',
    'project',
    '--jobs',
    '1',
    '--dry-run',
  )
  expect(stderr).toContain(copying(box))
})

test.each([
  ['own.csv', ['--project', 'project']],
  ['../private.csv', []],
])('nothing is said of %s with %j', async (file, flags) => {
  expect(await withStudy(file).hyslab('run', 'theirs/study.json', ...flags)).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('outside'),
  })
})

test('a study file that is imported in the window copies nothing, and cannot read outside the project', async () => {
  const box = withStudy('../private.csv')
  const service = await serviceInProcess(box.path('project'))
  const { id } = service.importStudy('study.json', box.read('theirs/study.json'))
  await expect(service.startRun(id)).rejects.toThrow('"../private.csv" leads outside the project')
  expect(existsSync(box.path('project', 'data'))).toBe(false)
})

test('a zip file is exported with a warning that names each damaged file', async () => {
  const box = withStudy('own.csv')
  await box.succeed('run', 'theirs/study.json', '--project', 'project')
  const data = `data/${readdirSync(box.path('project', 'data'))[0]}/own.csv`
  const run = `runs/${readdirSync(box.path('project', 'runs'))[0]}`
  const exported = () => box.hyslab('export', 'project', '--out', 'project.zip')
  const warning = (text) => ({
    code: 0,
    stderr: expect.stringContaining(`Warning: ${text} damaged or missing`),
  })

  box.write(`project/${data}`, SERIES.replaceAll('\n', '\r\n'))
  expect(await exported()).toMatchObject({ code: 0, stderr: '' })
  box.write(`project/${data}`, SERIES.replace('0.', '1.'))
  expect(await exported()).toMatchObject(warning(`${data} is`))
  box.write(`project/${run}/scores.npy`, 'other scores')
  expect(await exported()).toMatchObject(warning(`${data} and ${run}/scores.npy are`))
  remove(box.path('project', data))
  box.write(`project/${run}/run.json`, '{')
  expect(await exported()).toMatchObject(warning(`${data} and ${run}/run.json are`))

  const inWindow = await deliverAsDownload(projectExport(await serviceInProcess(box.path('project'))))
  expect(inWindow.warning).toContain(`${run}/run.json are damaged`)
})
