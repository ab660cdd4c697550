import { chmodSync, readdirSync, truncateSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { copyFolder, remove } from '../../src/main/disk'
import { type Sandbox, smallStudy } from './hyslab'
import { addPausedRun, InProcessSandbox } from './in-process'

async function finishedProject() {
  const box = new InProcessSandbox()
  const csv = await box.succeed('run', box.write('study.json', smallStudy), '--project', 'project')
  return { box, csv, scores: join(box.runOf('project'), 'scores.npy'), runId: basename(box.runOf('project')) }
}

function flipBit(box: Sandbox, file: string): void {
  const bytes = box.read(file)
  bytes[bytes.length - 12] ^= 1
  writeFileSync(box.path(file), bytes)
}

test.each<[string, (box: Sandbox, file: string) => void]>([
  ['altered', flipBit],
  ['truncated', (box, file) => truncateSync(box.path(file), 300)],
  ['missing', (box, file) => remove(box.path(file))],
])('%s scores are not summarised, and resuming restores them', async (_, damage) => {
  const { box, scores } = await finishedProject()
  const [bytes, { finishedAt }] = [box.read(scores), box.record('project')]
  damage(box, scores)
  expect(await box.hyslab('export', 'project', '--out', '-')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('scores.npy is missing or damaged'),
  })
  expect((await box.hyslab('resume', 'project')).stderr).toContain('computed again')
  expect(box.read(scores)).toEqual(bytes)
  expect(box.record('project')).toMatchObject({ state: 'finished', finishedAt })
  expect(box.record('project').error).toBeUndefined()
})

test('the interface finds damaged scores paused, and can resume them', async () => {
  const { box, scores, runId } = await finishedProject()
  const bytes = box.read(scores)
  flipBit(box, scores)
  const before = box.snapshot()
  const { call, value } = await box.serve('project')
  const state = async () => (await value('session', {})).project?.runs[0].state
  expect(await call('summary', { runId })).toMatchObject({ ok: false })
  expect(await state()).toBe('paused')
  expect(box.snapshot()).toEqual(before)
  await value('resumeRun', { runId })
  await expect.poll(state, { timeout: 120_000 }).toBe('finished')
  expect(box.read(scores)).toEqual(bytes)
})

test('scores that come out other than recorded say so, and the old file is kept', async () => {
  const { box, scores } = await finishedProject()
  const record = box.record('project')
  box.write(join(box.runOf('project'), 'run.json'), { ...record, study: { ...record.study, seed: 2 } })
  flipBit(box, scores)
  const damaged = box.read(scores)
  const { stderr } = await box.hyslab('resume', 'project')
  expect(stderr).toContain(`differ from the originals (SHA-256 ${record.scoresSha256})`)
  expect(stderr).toContain(box.record('project').error)
  const kept = readdirSync(box.path(box.runOf('project'))).find((name) => name.startsWith('scores.damaged'))
  expect(box.read(box.runOf('project'), kept!)).toEqual(damaged)
})

test('an altered chunk is computed again', async () => {
  const { box, scores } = await finishedProject()
  await addPausedRun(box.path('half'), smallStudy)
  await box.succeed('slurm-job', 'half', '--run', box.record('half').id, '--jobs', '2', '--job', '0')
  flipBit(box, box.chunks('half')[0])
  await box.succeed('resume', 'half')
  expect(box.read(box.runOf('half'), 'scores.npy')).toEqual(box.read(scores))
})

test.each(['{"formatVersion": 1, "stud', '', '{"formatVersion": 1}', undefined])(
  'a project.json of %j is recovered from its backup',
  async (contents) => {
    const { box, csv } = await finishedProject()
    const good = box.read('project/project.json').toString()
    if (contents === undefined) remove(box.path('project/project.json'))
    else box.write('project/project.json', contents)
    const { stdout, stderr } = await box.hyslab('export', 'project', '--out', '-')
    expect(stdout).toBe(csv)
    expect(stderr).toContain('restored from its backup')
    expect(JSON.parse(box.read('project/project.json').toString())).toEqual(JSON.parse(good))
    const kept = /kept as (\S+)\./.exec(stderr)?.[1]
    expect(kept && box.read('project', kept).toString()).toBe(contents)
  },
)

test('a newer format is not taken for damage', async () => {
  const { box } = await finishedProject()
  box.write('project/project.json', { formatVersion: 4 })
  const before = box.snapshot()
  expect((await box.hyslab('run', 'study.json', '--project', 'project')).stderr).toMatch(/format 4.*Update/)
  expect(box.snapshot()).toEqual(before)
})

describe.runIf(process.platform === 'linux')('a disk that refuses', () => {
  /** Writes stop short at 8 kB, as they do when a disk fills. */
  const NEARLY_FULL = ['prlimit', '--fsize=8192']
  /** Root ignores permissions unless it gives up that right. */
  const UNPRIVILEGED = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : []
  const full = { code: 1, stderr: expect.stringContaining('The disk is full') }

  test('a save that stops short leaves the studies as they were', async () => {
    const { box } = await finishedProject()
    box.write('long.json', { ...smallStudy, notes: 'n'.repeat(10_000) })
    const before = box.snapshot()
    expect(
      await box.start(['run', 'long.json', '--project', 'project'], {}, NEARLY_FULL).ended,
    ).toMatchObject(full)
    expect(box.snapshot()).toEqual(before)
  })

  test('a run that cannot save its scores resumes once there is room', async () => {
    const box = new InProcessSandbox()
    const args = ['run', box.write('study.json', { ...smallStudy, realisations: 300 }), '--project']
    expect(await box.start([...args, 'project'], {}, NEARLY_FULL).ended).toMatchObject(full)
    expect(box.record('project').state).not.toBe('finished')
    await box.succeed('resume', 'project')
    await box.succeed(...args, 'whole')
    expect(box.read(box.runOf('project'), 'scores.npy')).toEqual(box.read(box.runOf('whole'), 'scores.npy'))
  })

  test('a read-only project can be read, even from its backup, and refuses changes', async () => {
    const { box, csv } = await finishedProject()
    copyFolder(box.path('project'), box.path('damaged'))
    box.write('damaged/project.json', '{')
    const before = box.snapshot()
    const folders = ['project', 'project/runs', 'damaged'].map((name) => box.path(name))
    const hyslab = (...args: string[]) => box.start(args, {}, UNPRIVILEGED).ended
    for (const folder of folders) chmodSync(folder, 0o555)
    try {
      expect((await hyslab('export', 'project', '--out', '-')).stdout).toBe(csv)
      expect(await hyslab('export', 'damaged', '--out', '-')).toMatchObject({
        stdout: csv,
        stderr: expect.stringContaining('its backup is read'),
      })
      for (const change of [[], ['--set', 'seed=2']])
        expect(await hyslab('run', 'study.json', '--project', 'project', ...change)).toMatchObject({
          code: 2,
          stderr: expect.stringMatching(/project\S* is closed to you/),
        })
    } finally {
      for (const folder of folders) chmodSync(folder, 0o755)
    }
    expect(box.snapshot()).toEqual(before)
  })
})
