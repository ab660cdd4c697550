import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, utimesSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { withLock } from '../../src/main/project/lock'
import { Sandbox, smallStudy } from './hyslab'
import { addPausedRun } from './in-process'

const claims = (box: Sandbox) => readdirSync(box.path('project')).filter((name) => name.startsWith('.lock'))

test('three processes that create and edit one project at once lose no edit', async () => {
  const box = new Sandbox()
  const servers = await Promise.all([0, 1, 2].map(() => box.serve('project')))
  const saves = servers.flatMap(({ value }, server) =>
    Array.from({ length: 40 }, (_, seed) =>
      value('saveStudy', { draft: { ...smallStudy, name: `${server}`, seed } }),
    ),
  )
  const saved = await Promise.all(saves)
  const { studies } = JSON.parse(box.read('project/project.json').toString())
  expect(studies).toHaveLength(120)
  expect(studies).toEqual(expect.arrayContaining(saved))
  expect(readdirSync(box.path('project')).sort()).toEqual(['project.backup.json', 'project.json'])
})

test('two processes that resume one run leave it whole', async () => {
  const box = new Sandbox()
  const study = { task: { kind: 'capacity' }, device: { thresholdNoise: 0.1 }, realisations: 60 }
  box.write('study.json', study)
  await addPausedRun(box.path('project'), study)
  await Promise.all([0, 1].map(() => box.succeed('resume', 'project', '--workers', '1')))
  await box.succeed('run', 'study.json', '--project', 'whole')
  expect(readdirSync(box.path(box.runOf('project'))).sort()).toEqual(['run.json', 'scores.npy'])
  expect(box.record('project')).toMatchObject({
    state: 'finished',
    scoresSha256: box.record('whole').scoresSha256,
  })
  expect(box.read(box.runOf('project'), 'scores.npy')).toEqual(box.read(box.runOf('whole'), 'scores.npy'))
})

test.runIf(process.platform === 'linux')(
  'a process killed while it holds the lock blocks no other',
  async () => {
    const box = new Sandbox()
    const { value, child, ended } = await box.serve('project')
    // Saving to a pipe waits for a reader, and then until that has read everything.
    box.pipe('project/project.backup.json')
    const reader = spawn('sh', ['-c', 'exec <project/project.backup.json; echo; exec sleep 300'], {
      cwd: box.folder,
    })
    onTestFinished(() => void reader.kill())
    const long = { ...smallStudy, input: { mask: [Array.from({ length: 4000 }, (_, k) => Math.sin(k))] } }
    const saving = value('saveStudy', { draft: long }).catch(() => 'cut off')
    await once(reader.stdout, 'data')
    child.kill('SIGKILL')
    await ended
    expect(await saving).toBe('cut off')
    expect(claims(box)).toHaveLength(1)

    box.move('project/project.backup.json', 'pipe')
    await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
    expect(claims(box)).toEqual([])
  },
)

test.each([-3600, 3600])("another machine's claim, dated %d s from now, is cleared away", async (seconds) => {
  const box = new Sandbox()
  await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  const time = Date.now() / 1000 + seconds
  utimesSync(box.path(box.write('project/.lock-00000000-1-00000000', '')), time, time)
  await box.succeed('run', 'study.json', '--project', 'project', '--set', 'seed=2')
  expect(claims(box)).toEqual([])
})

test('the wait for a lock ends, and names the claim that is in the way', () => {
  const box = new Sandbox()
  const claim = box.write('.lock-00000000-1-00000000', '')
  let now = 0
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 5000))
  onTestFinished(() => clock.mockRestore())
  const work = vi.fn()
  expect(() => withLock(box.folder, work)).toThrow(`delete ${claim}`)
  expect(work).not.toHaveBeenCalled()
  expect(readdirSync(box.folder)).toEqual([claim])
})

test('a claim that this process could not take back does not hold it up', () => {
  const box = new Sandbox()
  const [claim] = withLock(box.folder, () => readdirSync(box.folder))
  box.write(claim, '')
  const wait = vi.spyOn(Atomics, 'wait')
  onTestFinished(() => wait.mockRestore())
  expect(withLock(box.folder, () => readdirSync(box.folder))).not.toContain(claim)
  expect(wait).not.toHaveBeenCalled()
})
