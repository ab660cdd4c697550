import { cpSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { csvRows, FIXTURES, PATIENTLY, Sandbox, smallStudy, type Started } from './hyslab'

const isWindows = process.platform === 'win32'
const exported = (box: Sandbox, ...args: string[]) => box.succeed('export', ...args, '--out', '-')

/** Starts a run of many units, and waits until it has saved its first scores. */
async function startLongRun(box: Sandbox, realisations: number): Promise<Started> {
  box.write('study.json', { task: { kind: 'capacity' }, device: { thresholdNoise: 0.1 }, realisations })
  const started = box.start(['run', 'study.json', '--project', 'project', '--workers', '1'])
  const chunks = () => readdirSync(box.path(box.runOf('project'), 'chunks'))
  await vi.waitFor(() => expect(chunks()).toContainEqual(expect.stringMatching(/\.npy$/)), PATIENTLY)
  return started
}

test('a project in format 1 still opens, and reading it changes nothing', async () => {
  const box = new Sandbox()
  cpSync(join(FIXTURES, 'project-format-1'), box.path('project'), { recursive: true })
  const before = box.snapshot()
  expect(await exported(box, 'project')).toBe(readFileSync(join(FIXTURES, 'project-format-1.csv'), 'utf8'))
  await box.succeed('resume', 'project')
  expect(box.snapshot()).toEqual(before)
})

test('export gives the newest run, or the one named, after the project has moved', async () => {
  const box = new Sandbox()
  const first = await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  const firstId = basename(box.runOf('project'))
  const second = await box.succeed('run', 'study.json', '--project', 'project', '--set', 'seed=2')
  expect(second).not.toBe(first)
  renameSync(box.path('project'), box.path('moved'))
  await box.succeed('export', 'moved', '--out', 'newest.csv')
  expect(box.read('newest.csv').toString()).toBe(second)
  expect(await exported(box, 'moved', '--run', firstId)).toBe(first)
})

test('data is copied into the project', async () => {
  const box = new Sandbox()
  await box.succeed('run', join(FIXTURES, 'cases/scalar.json'), '--project', 'project')
  const { studies } = JSON.parse(box.read('project/project.json').toString())
  expect(studies[0].draft.task.file).toMatch(/^data\/\w+\/scalar\.csv$/)
  expect(box.read('project', studies[0].draft.task.file)).toEqual(
    readFileSync(join(FIXTURES, 'cases/scalar.csv')),
  )
})

test('a killed run resumes to the same bytes, even past a torn chunk', async () => {
  const box = new Sandbox()
  const { child, ended } = await startLongRun(box, 120)
  child.kill('SIGKILL')
  // The workers share the command's standard error, so this also waits for them to end.
  await ended
  expect(csvRows(await exported(box, 'project'))[0].n).toBeLessThan(120)
  cpSync(box.path('project'), box.path('torn'), { recursive: true })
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
  const box = new Sandbox()
  const { child, ended } = await startLongRun(box, 100_000)
  child.kill('SIGINT')
  const { code, stderr } = await ended
  expect(code).toBe(1)
  const done = csvRows(await exported(box, 'project'))[0].n
  expect(stderr).toContain(`Stopped after ${done} of 100000 trainings. To go on: hyslab resume "project"`)
})

test.each<[unknown, RegExp]>([
  [{ formatVersion: 2, studies: [] }, /format 2.*Update/],
  [{ name: 'my-library' }, /belongs to another program/],
  ['{"formatVersion": 1, "stud', /not valid JSON/],
])('a project.json of %j is refused and left as it is', async (manifest, message) => {
  const box = new Sandbox()
  box.write('project.json', manifest)
  box.write('study.json', smallStudy)
  const before = box.snapshot()
  const { code, stderr } = await box.hyslab('run', 'study.json', '--project', '.')
  expect(code).toBe(2)
  expect(stderr).toMatch(message)
  expect(box.snapshot()).toEqual(before)
})

test('altered or missing scores are reported, not summarised', async () => {
  const box = new Sandbox()
  await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  const scores = join(box.runOf('project'), 'scores.npy')
  for (const damage of [() => box.write(scores, 'other'), () => rmSync(box.path(scores))]) {
    damage()
    const { code, stderr } = await box.hyslab('export', 'project', '--out', '-')
    expect(code).toBe(2)
    expect(stderr).toContain('scores.npy is missing or damaged')
  }
})
