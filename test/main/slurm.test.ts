import { execFileSync } from 'node:child_process'
import { readdirSync, truncateSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, onTestFinished, test, vi, type TestContext } from 'vitest'
import { csvRows, FIXTURES, isWindows, lacking, PATIENTLY, Sandbox, smallStudy } from './hyslab'

/** Three groups of two points that share a pass over the data, with noise. */
const study = {
  ...smallStudy,
  name: '$(touch from-name)\n#SBATCH --hold',
  device: { thresholdNoise: 0.05 },
  sweep: [
    { parameter: 'device.a1', values: [0.3, 0.7] },
    { parameter: 'input.gain', values: [1.5, 2, 3] },
  ],
}
const AWKWARD = `-it's "ü" $(touch from-path) \`x\` %j #`
const slurm = (jobs: number, ...more: string[]) => [
  'slurm',
  'study.json',
  `--project=./${AWKWARD}`,
  `--jobs=${jobs}`,
  ...more,
]

async function prepared() {
  const box = new Sandbox()
  await box.succeed('run', box.write('study.json', study), '--project', 'local')
  const expectLocalBytes = () => {
    expect(readdirSync(box.path(AWKWARD, 'runs'))).toHaveLength(1)
    expect(box.read(box.runOf(AWKWARD), 'scores.npy')).toEqual(box.read(box.runOf('local'), 'scores.npy'))
    expect(Object.keys(box.snapshot()).filter((name) => basename(name).startsWith('from-'))).toEqual([])
  }
  return { box, expectLocalBytes }
}

function runJob(box: Sandbox, script: string, job: number): void {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: String(job) }
  execFileSync('sh', { input: script, cwd: box.folder, env, stdio: 'pipe' })
}

describe.skipIf(isWindows)('the script', () => {
  test('its jobs give the local bytes, and only what is missing is asked for again', async () => {
    const { box, expectLocalBytes } = await prepared()
    const script = await box.succeed(...slurm(4, '--dry-run'))
    expect(script).toContain('#SBATCH --array=0-3\n')
    expect(script).not.toContain('from-name')
    runJob(box, script, 1)
    expect(box.record(AWKWARD).state).toBe('paused')
    expect(await box.succeed(...slurm(4, '--dry-run'))).toContain('#SBATCH --array=0,2-3\n')

    runJob(box, script, 0)
    const chunks = box.path(box.runOf(AWKWARD), 'chunks')
    truncateSync(join(chunks, readdirSync(chunks)[0]), 200)
    const redealt = await box.succeed(...slurm(2, '--dry-run'))
    for (const job of [0, 1]) runJob(box, redealt, job)
    expectLocalBytes()
    expect(await box.hyslab(...slurm(2))).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('is finished'),
    })
  })

  test('a reader finishes a paused run whose chunks are all there', async () => {
    const { box, expectLocalBytes } = await prepared()
    const script = await box.succeed(...slurm(2, '--dry-run'))
    const chunks = join(box.runOf(AWKWARD), 'chunks')
    runJob(box, script, 0)
    box.move(chunks, 'out of sight')
    runJob(box, script, 1)
    for (const name of readdirSync(box.path('out of sight')))
      box.move(join('out of sight', name), join(chunks, name))
    expect(box.record(AWKWARD).state).toBe('paused')
    await box.succeed('export', `./${AWKWARD}`, '--out', '-')
    expect(box.record(AWKWARD).state).toBe('finished')
    expectLocalBytes()
  })

  test('a study with a data file finds its run again, and other settings get another', async () => {
    const box = new Sandbox()
    const args = ['slurm', join(FIXTURES, 'cases/scalar.json'), '--project=p', '--jobs=1', '--dry-run']
    runJob(box, await box.succeed(...args), 0)
    expect(await box.succeed(...args)).toBe('')
    expect(await box.succeed(...args, '--set', 'readout.ridge=0.125')).toContain('#SBATCH')
    expect(readdirSync(box.path('p', 'runs'))).toHaveLength(2)
  })

  test('options are passed on, and none can add a line', async () => {
    const box = new Sandbox()
    box.write('study.json', study)
    for (const option of ['--account=a\ntouch x', '--sbatch=touch x'])
      expect((await box.hyslab(...slurm(2, '--dry-run', option))).code).toBe(2)
    expect(readdirSync(box.folder)).toEqual(['study.json'])
    const options = ['--partition=long', '--time=1-02:00', '--account=a "b"', '--cpus=8', '--sbatch=--mem=4G']
    expect((await box.succeed(...slurm(2, '--dry-run', ...options))).replaceAll('#SBATCH ', '')).toContain(
      '--partition=long\n--time=1-02:00\n--account="a \\"b\\""\n--cpus-per-task=8\n--mem=4G\n',
    )
  })

  test('a dry run names the variables that would override its lines', async () => {
    const box = new Sandbox()
    box.write('study.json', study)
    const { stdout } = await box.start(slurm(2, '--dry-run', '--json'), { SBATCH_ACCOUNT: 'other' }).ended
    expect(JSON.parse(stdout)).toMatchObject({
      script: expect.stringContaining('#SBATCH --array=0-1\n'),
      warnings: [{ code: 'slurm-settings', message: expect.stringContaining('SBATCH_ACCOUNT') }],
    })
  })

  test('without sbatch, the remedy is given', async () => {
    const box = new Sandbox()
    box.write('study.json', study)
    const { code, stderr } = await box.start(slurm(2), { PATH: box.folder }).ended
    expect(code).toBe(2)
    expect(stderr).toContain('no sbatch on the PATH')
  })
})

describe.runIf(process.platform === 'linux')('on a real Slurm', () => {
  const command = (name: string, ...args: string[]) => execFileSync(name, args, { encoding: 'utf8' })
  const queued = (array: string) =>
    command('squeue', '--noheader', '--array', `--jobs=${array}`, '--format=%K')

  function requireSlurm(context: TestContext): void {
    if (!process.env.HYSLAB_TEST_CLUSTER)
      lacking(
        context,
        'No test cluster: install slurmctld, slurmd and munge, and run ".ci/with-slurm npm test".',
      )
  }

  async function submit(box: Sandbox, args: string[]): Promise<string> {
    const array = (await box.succeed(...args)).trim()
    onTestFinished(() => void command('scancel', array))
    return array
  }

  test('the result is the local one, byte for byte', async (context) => {
    requireSlurm(context)
    const { box, expectLocalBytes } = await prepared()
    await box.succeed(...slurm(3, '--partition=main', '--time=5', '--account=lab', '--wait'))
    expectLocalBytes()
    expect(readdirSync(box.path(box.runOf(AWKWARD))).filter((name) => name.endsWith('.log'))).toHaveLength(3)
  })

  test('so it is after a job is cancelled at work and the study is submitted again', async (context) => {
    requireSlurm(context)
    const box = new Sandbox()
    box.write('study.json', {
      task: { kind: 'capacity' },
      device: { thresholdNoise: 0.1 },
      realisations: 200,
    })
    const array = await submit(box, slurm(2, '--sbatch=--hold'))
    command('scontrol', 'release', `${array}_1`)
    await vi.waitFor(() => expect(box.chunks(AWKWARD)).not.toEqual([]), PATIENTLY)
    command('scancel', `${array}_1`)
    command('scontrol', 'release', `${array}_0`)
    await box.succeed('run', 'study.json', '--project', 'local')
    await vi.waitFor(() => expect(queued(array)).toBe(''), { ...PATIENTLY, interval: 200 })
    const done = csvRows(await box.succeed('export', `./${AWKWARD}`, '--out', '-'))[0].n as number
    expect(done).toBeGreaterThan(100)

    const { code, stderr } = await box.hyslab(...slurm(2, '--wait'))
    expect(stderr).toContain(`lacks ${200 - done} of 200 trainings, for 1 job.`)
    expect(code).toBe(0)
    expect(box.read(box.runOf(AWKWARD), 'scores.npy')).toEqual(box.read(box.runOf('local'), 'scores.npy'))
  })

  test('the flags win over SBATCH_ variables, which still fill in what no flag gives', async (context) => {
    requireSlurm(context)
    const box = new Sandbox()
    box.write('study.json', study)
    const environment = {
      SBATCH_ACCOUNT: 'other',
      SBATCH_PARTITION: 'absent',
      SBATCH_TIMELIMIT: '99',
      SBATCH_ARRAY_INX: '7',
      SBATCH_WCKEY: 'kept',
    }
    const flags = ['--partition=main', '--time=5', '--account=lab', '--sbatch=--hold', '--json']
    const { code, stdout, stderr } = await box.start(slurm(2, ...flags), environment).ended
    expect(code, stderr).toBe(0)
    const { arrayId, ...rest } = JSON.parse(stdout)
    onTestFinished(() => void command('scancel', String(arrayId)))
    expect(rest).toMatchObject({ jobs: [0, 1], done: 0, total: 30, runId: box.record(AWKWARD).id })
    expect(command('squeue', '--noheader', '--array', `--jobs=${arrayId}`, '--format=%K %P %a %l %w')).toBe(
      '0 main lab 5:00 kept\n1 main lab 5:00 kept\n',
    )
  })

  test("Slurm's refusal is passed on", async (context) => {
    requireSlurm(context)
    const box = new Sandbox()
    box.write('study.json', study)
    const { code, stderr } = await box.hyslab(...slurm(2, '--partition=absent'))
    expect(code).toBe(2)
    expect(stderr).toMatch(/Slurm refused.*invalid partition/is)
  })
})
