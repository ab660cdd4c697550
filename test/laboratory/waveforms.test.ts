import { expect, test } from 'vitest'
import { extentOf } from '../../src/core/base'
import { parsePlayback } from '../../src/core/laboratory/playback'
import { probeDrive } from '../../src/core/laboratory/probe'
import { interpretTable } from '../../src/core/measurements/likely-use'
import { tableFrom } from '../fitting/recorder'
import { csvRows } from '../main/hyslab'
import { InProcessSandbox } from '../main/in-process'
import { film, oscilloscope, valuesOf } from '../../scripts/pretend-instrument.mjs'

const turnsOf = (values) =>
  values.flatMap((v, k) => ((v - values[k - 1]) * (values[k + 1] - v) < 0 ? [{ k, v }] : []))

test.for([
  [-2, 2, 8192],
  [-3, -1.8, 800],
  [0.002, 1e-4, 3001],
])(
  'the probe from %d to %d fills its range and its %d points, and passes neither',
  async ([from, to, points]) => {
    const flags = [`--from=${from}`, `--to=${to}`, `--points=${points}`, '--format=column']
    const values = valuesOf(await new InProcessSandbox().succeed('probe', ...flags))
    const [low, high] = extentOf([from, to])
    expect([values.length, ...extentOf(values)]).toEqual([points, low, high])
    const nearestToZero = Math.min(high, Math.max(low, 0))
    expect([values[0], values.at(-1)]).toEqual([nearestToZero, nearestToZero])
  },
)

test('the probe has major loops at two rates, reversal curves, and the same masked steps twice', async () => {
  const values = csvRows(await new InProcessSandbox().succeed('probe', '--from=-1', '--to=1')).map(
    ({ drive }) => drive,
  )
  const turns = turnsOf(values)
  const legs = turns.slice(1).map(({ k, v }, t) => ({ steps: k - turns[t].k, from: turns[t].v, to: v }))
  const across = legs.slice(0, 12).map(({ steps, from, to }) => [steps, Math.abs(to - from)])
  expect(across).toEqual([...new Array(6).fill([182, 2]), ...new Array(6).fill([46, 2])])
  const reversals = legs.slice(12, 52).flatMap(({ from, to }) => (from === 1 ? to : []))
  expect(reversals).toEqual(Array.from({ length: 20 }, (_, r) => expect.closeTo(0.9 - 0.1 * r, 9)))
  const end = values.slice(-600, -100).join()
  const [before, between] = values.join().split(end)
  expect([before.length > 0, between.length > 0, values.join().split(end).length]).toEqual([true, true, 3])
  expect(turnsOf(values.slice(-600)).length).toBeGreaterThan(300)
})

test.for([1, 4])(
  'a recording of the probe with %d rows a step is a loop, whichever channel has the drive',
  (rows) => {
    const probe = probeDrive({ from: -2, to: 2, playback: parsePlayback({}) })
    for (const device of [film(), (v) => v * (0.3 + v * v), (v) => 3 * Math.tanh(v)]) {
      const [time, drive, response] = Object.values(oscilloscope(probe, { device, rows, early: 40 }))
      const monitor = drive.map((v, row) => v + 0.005 * Math.sin(row * row))
      const { use, readings } = interpretTable(tableFrom({ time, CH1: response, CH2: monitor }))
      expect([use, readings[0].drive]).toEqual(['loop', 'CH2'])
    }
  },
)

const study = {
  task: { kind: 'memory', maxDelay: 12 },
  input: { gain: 0.6, offset: -2.4, maskLength: 10 },
  split: { train: 400, test: 200 },
}

test('every format holds the same drive, and a normalised one comes with what undoes it', async () => {
  const box = new InProcessSandbox()
  const write = (...flags) => box.hyslab('drive', box.write('s.json', study), ...flags)
  const steps = csvRows((await write()).stdout).map(({ drive }) => drive)
  const held = steps.flatMap((v) => [v, v, v])
  expect(csvRows((await write('--hold=3')).stdout).map(({ drive }) => drive)).toEqual(held)
  expect((await write('--format=column')).stdout).toBe(steps.map((v) => `${v}\r\n`).join(''))

  const timed = await write('--format=timed', '--hold=3', '--rate=2e3')
  expect(timed.stdout).toBe(held.map((v, point) => `${point / 2000},${v}\r\n`).join(''))
  expect(timed.stderr).toMatch(/24,000 points: 8,000 steps[^]*it lasts 12 s, and a step lasts 1\.5 ms/)

  const { stdout, stderr } = await write('--format=normalised')
  const [amplitude, offset] = /amplitude to (\S+) peak to peak.*offset to (\S+)\./
    .exec(stderr)
    .slice(1)
    .map((text) => Number(text.replace('−', '-')))
  expect(extentOf(valuesOf(stdout))).toEqual([-1, 1])
  expect(valuesOf(stdout).map((v) => offset + (amplitude / 2) * v)).toEqual(
    steps.map((v) => expect.closeTo(v, 4)),
  )
})

test('a drive is shortened to its budget, and the study beside it gives exactly that drive', async () => {
  const box = new InProcessSandbox()
  const flags = ['--mask=3', '--points=4099', '--hold=2', '--format=column']
  await box.succeed('drive', box.write('s.json', study), ...flags, '--out=v.txt')
  const written = valuesOf(box.read('v.txt'))
  // 204 samples fit, and the delays need a buffer of 12.
  expect(written).toHaveLength(4080)
  expect(JSON.parse(box.read('v.study.json'))).toMatchObject({
    split: { buffer: 12, train: 120, test: 60 },
    realisations: 1,
  })
  expect(valuesOf(await box.succeed('drive', 'v.study.json', '--hold=2', '--format=column'))).toEqual(written)
  const whole = valuesOf(await box.succeed('drive', 's.json', '--mask=3', '--hold=2', '--format=column'))
  expect(whole.slice(0, 4080)).toEqual(written)

  const { stderr } = await box.hyslab('drive', 's.json', '--out=v.txt')
  expect(stderr).toContain('v.study.json is left as it was')
})

test.for([
  [['probe', '--from=1', '--to=1'], /range is empty/],
  [['probe', '--from=0', '--to=1', '--points=2000', '--hold=4'], /needs 3,200 points/],
  [['probe', '--from=0', '--to=1', '--format=timed'], /needs a rate/],
  [['probe', '--from=0', '--to=1', '--rate=0'], /rate must be/],
  [['drive', 's.json', '--points=300'], /only 30 samples of 10 points each/],
  [['drive', 's.json', '--with-study'], /Name one with --out/],
  [['drive', 's.json', '--best'], /needs a study that searches/],
  [['drive', 's.json', '--format=column', '--set=network.nodes=2'], /only a table with names/],
  [['score', 's.json'], /--study, or the project/],
])('%j is refused with its cause', async ([args, message]) => {
  const box = new InProcessSandbox()
  box.write('s.json', study)
  expect(await box.hyslab(...args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})
