import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { copyFolder } from '../../src/main/disk'
import { csvRows, FIXTURES, isWindows, PATIENTLY, type Sandbox, smallStudy, type Started } from './hyslab'
import { InProcessSandbox } from './in-process'

const exported = (box: Sandbox, ...args: string[]) => box.succeed('export', ...args, '--out', '-')

/** Starts a run of many units, and waits until it has saved its first scores. */
async function startLongRun(box: Sandbox, realisations: number): Promise<Started> {
  box.write('study.json', { task: { kind: 'capacity' }, device: { thresholdNoise: 0.1 }, realisations })
  const started = box.start(['run', 'study.json', '--project', 'project', '--workers', '1'])
  await vi.waitFor(() => expect(box.chunks('project')).not.toEqual([]), PATIENTLY)
  return started
}

test('a project in format 1 still opens, and reading it changes nothing', async () => {
  const box = new InProcessSandbox()
  copyFolder(join(FIXTURES, 'project-format-1'), box.path('project'))
  const before = box.snapshot()
  expect(await exported(box, 'project')).toBe(readFileSync(join(FIXTURES, 'project-format-1.csv'), 'utf8'))
  await box.succeed('resume', 'project')
  expect(box.snapshot()).toEqual(before)
})

test('export gives the newest run, or the one named, after the project has moved', async () => {
  const box = new InProcessSandbox()
  const first = await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  const firstId = basename(box.runOf('project'))
  const second = await box.succeed('run', 'study.json', '--project', 'project', '--set', 'seed=2')
  expect(second).not.toBe(first)
  box.move('project', 'moved')
  await box.succeed('export', 'moved', '--out', 'newest.csv')
  expect(box.read('newest.csv').toString()).toBe(second)
  expect(await exported(box, 'moved', '--run', firstId)).toBe(first)
})

test('data is copied into the project', async () => {
  const box = new InProcessSandbox()
  await box.succeed('run', join(FIXTURES, 'cases/scalar.json'), '--project', 'project')
  const { studies } = JSON.parse(box.read('project/project.json').toString())
  expect(studies[0].draft.task.file).toMatch(/^data\/\w+\/scalar\.csv$/)
  expect(box.read('project', studies[0].draft.task.file)).toEqual(
    readFileSync(join(FIXTURES, 'cases/scalar.csv')),
  )
})

test('a killed run resumes to the same bytes, even past a torn chunk', async () => {
  const box = new InProcessSandbox()
  const { child, ended } = await startLongRun(box, 120)
  child.kill('SIGKILL')
  // The workers share the command's standard error, so this also waits for them to end.
  await ended
  expect(csvRows(await exported(box, 'project'))[0].n).toBeLessThan(120)
  copyFolder(box.path('project'), box.path('torn'))
  const chunks = box.path(box.runOf('torn'), 'chunks')
  for (const name of readdirSync(chunks)) truncateSync(join(chunks, name), 400)

  await box.succeed('run', 'study.json', '--project', 'whole')
  for (const project of ['project', 'torn']) {
    await box.succeed('resume', project)
    expect(readdirSync(box.path(box.runOf(project))).sort()).toEqual(['run.json', 'scores.npy'])
    expect(box.read(box.runOf(project), 'scores.npy')).toEqual(box.read(box.runOf('whole'), 'scores.npy'))
  }
})

test.skipIf(isWindows)('Ctrl-C keeps the scores so far, and says how to resume', async () => {
  const box = new InProcessSandbox()
  const { child, ended } = await startLongRun(box, 100_000)
  child.kill('SIGINT')
  const { code, stderr } = await ended
  expect(code).toBe(1)
  const done = csvRows(await exported(box, 'project'))[0].n
  expect(stderr).toContain(`Stopped after ${done} of 100000 trainings. To go on: hyslab resume project`)
})

test.each<[unknown, RegExp]>([
  [{ formatVersion: 4, studies: [] }, /format 4.*Update/],
  [{ name: 'my-library' }, /belongs to another program/],
  ['{"formatVersion": 1, "stud', /not valid JSON/],
])('a project.json of %j is refused and left as it is', async (manifest, message) => {
  const box = new InProcessSandbox()
  box.write('project.json', manifest)
  box.write('study.json', smallStudy)
  const before = box.snapshot()
  const { code, stderr } = await box.hyslab('run', 'study.json', '--project', '.')
  expect(code).toBe(2)
  expect(stderr).toMatch(message)
  expect(box.snapshot()).toEqual(before)
})

test.skipIf(isWindows)('a project of 1,000 runs opens without reading their scores', async () => {
  const box = new InProcessSandbox()
  const csv = await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  const record = { ...box.record('project'), createdAt: '2020-01-01T00:00:00.000Z' }
  box.pipe('never written')
  for (let k = 1; k < 1000; k++) {
    mkdirSync(box.path(`project/runs/${k}`))
    box.write(`project/runs/${k}/run.json`, record)
    linkSync(box.path('never written'), box.path(`project/runs/${k}/scores.npy`))
  }
  const { value } = await box.serve('project')
  const { project } = await value('session', {})
  expect(project?.runs.filter(({ state }) => state === 'finished')).toHaveLength(1000)
  expect(await exported(box, 'project')).toBe(csv)
})

test
  .skipIf(isWindows)
  .each(['project.json', 'project.backup.json', 'data', 'runs', 'RUN', 'RUN/run.json', 'RUN/chunks'])(
  'a link out of the project at %s is not followed',
  async (place) => {
    const box = new InProcessSandbox()
    const study = [join(FIXTURES, 'cases/scalar.json'), '--project', 'project']
    await box.succeed('slurm', ...study, '--jobs', '1', '--dry-run')
    mkdirSync(box.path(box.runOf('project'), 'chunks'))
    const inside = place.startsWith('RUN') ? place.replace('RUN', box.runOf('project')) : `project/${place}`
    mkdirSync(box.path('outside'))
    box.move(inside, 'outside/target')
    symlinkSync(box.path('outside/target'), box.path(inside))
    const before = box.snapshot('outside')
    const resumed = await box.hyslab('resume', 'project')
    const added = await box.hyslab('slurm', ...study, '--jobs=1', '--dry-run', '--set=readout.ridge=0.125')
    expect(resumed.stderr + added.stderr).toContain('leads outside the project')
    expect(box.snapshot('outside')).toEqual(before)
  },
)
