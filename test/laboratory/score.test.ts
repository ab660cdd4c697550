import { expect, test } from 'vitest'
import { regressionLine } from '../../src/core/base'
import { parsePlayback } from '../../src/core/laboratory/playback'
import { probeDrive } from '../../src/core/laboratory/probe'
import { resolveStudy } from '../../src/core/study/resolve'
import { tableFrom } from '../fitting/recorder'
import { csvRows } from '../main/hyslab'
import { InProcessSandbox } from '../main/in-process'
import { csvOf, film, NOISE, oscilloscope, valuesOf } from '../../scripts/pretend-instrument.mjs'

const probe = probeDrive({ from: -2, to: 2, playback: parsePlayback({ points: 3000 }) })
const fitted = resolveStudy(
  {
    name: 'Film',
    task: { kind: 'capacity', maxOrder: 6 },
    device: { kind: 'measured', file: 'probe.csv', model: 'preisach' },
    input: { gain: 1.5, offset: 0.25, maskLength: 16 },
    // The film's response spans about ±3.3 µA.
    readout: { noise: NOISE / 3.3 },
    split: { buffer: 20, train: 800, test: 400 },
  },
  { device: tableFrom(oscilloscope(probe)) },
)
/** It holds its fit, and so needs no file. */
const study = { ...fitted, device: { ...fitted.device, file: undefined } }

async function exported(...flags) {
  const box = new InProcessSandbox()
  const { stderr } = await box.hyslab(
    ...[
      'drive',
      box.write('s.json', study),
      '--format=column',
      '--rate=1000',
      '--with-study',
      '--out=v.txt',
      ...flags,
    ],
  )
  async function score(columns, ...more) {
    const outcome = await box.hyslab(
      'score',
      box.write('scope.csv', csvOf(columns)),
      '--study=v.study.json',
      ...more,
    )
    return { ...outcome, sum: csvRows(outcome.stdout).at(-1) }
  }
  return { box, told: stderr, values: valuesOf(box.read('v.txt')), score }
}

test('the probe gives the noise and the repeatability, through a noisy drive channel too', () => {
  const { evidence } = fitted.device
  expect(evidence.noise / NOISE).toBeCloseTo(1, 1)
  const { difference, ofNoise } = evidence.findings.find(({ code }) => code === 'repeatability')
  expect(difference / ofNoise).toBeCloseTo(1, 1)

  const columns = oscilloscope(probe, { rows: 2 })
  const drifting = {
    V: columns['Voltage (V)'].map((v, row) => v + 0.003 * Math.sin(row * row)),
    I: columns['Current (µA)'].map((i, row) => i + 2e-4 * Math.max(0, row - 3000)),
  }
  const { device } = resolveStudy(
    { ...study, device: { kind: 'measured', file: 'a', model: 'curve' } },
    { device: tableFrom(drifting) },
  )
  expect(device.evidence.doubts).toContainEqual(expect.stringContaining('does not repeat itself'))
})

test('the film confirms the score that was told before its drive was played', async () => {
  const { box, told, values, score } = await exported()
  const columns = oscilloscope(values, { early: 37, seed: 99 })
  const { stdout, stderr, sum } = await score(columns, '--report=r.html')
  expect(stdout).toMatch(/^metric,measured,predicted,low,high\nC1,/)
  expect([sum.low < sum.measured, sum.measured < sum.high, sum.high < 1.2 * sum.low]).toEqual([
    true,
    true,
    true,
  ])
  expect(stderr).toMatch(
    /The hardware confirms the prediction[^]*has the amplitude and the offset that were exported/,
  )
  expect(stderr).not.toContain('Warning')
  expect(told).toContain(/predicted (\S+ \(plausible: [^)]+\))/.exec(stderr)[1])
  expect(
    csvRows(await box.succeed('run', 'v.study.json')).find(({ metric }) => metric === 'Csum').median,
  ).toBe(sum.predicted)

  // No noise is added: the score is that of the bare recording.
  const { task, input, split } = study
  const device = { kind: 'recorded', file: 'scope.csv', responses: ['Current (µA)'] }
  const bare = csvRows(await box.succeed('run', box.write('bare.json', { task, input, split, device })))
  expect(bare.at(-1).median).toBe(sum.measured)
  expect(String(box.read('r.html'))).toMatch(
    /confirms[^]*<svg[^]*G = 1\.5 and V₀ = 0\.25[^]*not a confidence interval/,
  )
})

test.for([
  ['in place', (v, i) => ({ CH2: i, CH1: v })],
  [
    'in millivolts and amperes',
    (v, i) => ({ 'U (mV)': v.map((x) => 1e3 * x), 'I (A)': i.map((x) => 1e-6 * x) }),
  ],
  ['beside another signal', (v, i) => ({ a: v, b: v.map((_, k) => Math.sin(k * k)), c: i })],
])('channels with other names, %s, are told apart by what they hold', async ([, rename]) => {
  const { values, score } = await exported()
  const columns = oscilloscope(values)
  const [usual, renamed] = [
    await score(columns),
    await score(rename(columns['Voltage (V)'], columns['Current (µA)'])),
  ]
  expect(renamed.sum.measured).toBeCloseTo(usual.sum.measured, 4)
  expect(renamed.stderr).toMatch(/confirms[^]*amplitude and the offset that were exported/)
  expect(renamed.stderr).not.toContain('Warning')
})

test.for([
  [0.5, 0, 'gain 0.75 V and offset 0.125 V,', 'G = 0.75 and V₀ = 0.125'],
  [1, -0.2, 'gain 1.5 V and offset 0.05 V,', 'G = 1.5 and V₀ = 0.05'],
  [-1, 0, 'polarity is reversed', 'G = −1.5 and V₀ = −0.25'],
])(
  'a drive that was played times %d plus %d is said to be so, in the methods too',
  async ([gain, offset, said, stated]) => {
    const { box, values, score } = await exported()
    const { stderr } = await score(oscilloscope(values, { gain, offset }), '--report=r.html')
    expect(stderr).toContain(said)
    expect(stderr).toContain('for the drive as it was played')
    expect(stderr).not.toContain('disagrees')
    expect(Number(/misses the recording by an NRMSE of ([\d.]+\d)/.exec(stderr)[1])).toBeLessThan(0.15)
    expect(String(box.read('r.html'))).toContain(
      `the drive had ${stated}, although it was designed with G = 1.5`,
    )
  },
)

test('a divider on the drive channel is not taken for a smaller drive', async () => {
  const { values, score } = await exported()
  const [usual, columns] = [await score(oscilloscope(values)), oscilloscope(values, { monitor: 0.1 })]
  const { stderr, sum } = await score(columns)
  expect(stderr).toContain('set device.driveScale to 10')
  expect(sum).toEqual(usual.sum)
  expect((await score(columns, '--set=device.driveScale=10')).stderr).not.toContain('Warning')
})

test('a drive channel with no offset, and a response with no sign, are said to be so', async () => {
  const { box, values, score } = await exported()
  const columns = oscilloscope(values)
  const coupled = await score({ ...columns, 'Voltage (V)': columns['Voltage (V)'].map((v) => v - 0.25) })
  expect(coupled.stderr).toMatch(/confirms[^]*may be AC-coupled/)

  const kept = JSON.parse(box.read('v.study.json'))
  box.write('v.study.json', { ...kept, device: { ...kept.device, magnitude: true } })
  const { stderr } = await score({ ...columns, 'Current (µA)': columns['Current (µA)'].map(Math.abs) })
  expect(stderr).toMatch(/recorded without its sign[^]*misses the recording by an NRMSE of 0\.0/)
})

test('averaged rows widen the range towards less noise, and a lone response is scored too', async () => {
  const { values, score } = await exported()
  const usual = await score(oscilloscope(values))
  const { sum, stderr } = await score({ I: oscilloscope(values, { rows: 4, early: 10 })['Current (µA)'] })
  expect([sum.measured > usual.sum.high, sum.measured < sum.high]).toEqual([true, true])
  expect(stderr).toContain('amplitude and offset could not be checked')
})

test('another device disagrees, and its steps make a model that it can no longer test', async () => {
  const { box, values, score } = await exported()
  const columns = oscilloscope(values, { device: film([0, 0.1, 0.2]) })
  const { stderr } = await score(columns, '--steps=steps.csv')
  expect(stderr).toMatch(/Warning: The hardware disagrees/)
  const steps = csvRows(String(box.read('steps.csv')))
  expect(steps.slice(0, 500)).toEqual(
    values.slice(0, 500).map((v, k) => ({
      'Voltage (V)': expect.closeTo(v, 7),
      'Current (µA)': expect.closeTo(columns['Current (µA)'][k], 6),
      'Time (s)': expect.closeTo((k + 1) / 1000, 9),
    })),
  )
  const device = { kind: 'measured', file: 'steps.csv', model: 'curve' }
  await box.succeed('drive', box.write('again.json', { ...study, device }), '--with-study', '--out=v.txt')
  expect((await score(columns)).stderr).toContain('no longer counts as a test')
})

test('a recording on another scale is scored, but not added to the fit', async () => {
  const { values, score } = await exported()
  const columns = oscilloscope(values)
  const doubled = { ...columns, 'Current (µA)': columns['Current (µA)'].map((i) => 2 * i) }
  expect(await score(doubled, '--steps=steps.csv')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/confirms[^]*2 times the model's\. So it cannot be fitted/),
  })
})

test('of several drives the played one is found, and a recording of none is refused', async () => {
  const { box, values, score } = await exported()
  const others = {
    mask: '--mask=1',
    gain: '--set=input.gain=1',
    short: '--points=9000',
    seed: '--set=seed=2',
  }
  for (const [name, flag] of Object.entries(others))
    await box.succeed('drive', 's.json', flag, '--format=column', '--with-study', `--out=${name}.txt`)
  const all = Object.keys(others).map((name) => `--study=${name}.study.json`)
  for (const name of ['v', ...Object.keys(others)]) {
    const columns = oscilloscope(valuesOf(box.read(`${name}.txt`)))
    const { stderr } = await score(columns, ...all)
    expect(stderr).toContain(`answers the drive of ${name}.study.json`)
    expect(stderr).not.toContain('could as well')
  }
  for (const name of ['mask', 'seed', 'short'])
    expect(await score(oscilloscope(valuesOf(box.read(`${name}.txt`))))).toMatchObject({
      code: 2,
      stdout: '',
    })
  expect(await score({ v: values })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('only the drive itself'),
  })
  expect((await score({ v: values }, '--response=v')).stderr).toContain('is the drive itself')
})

test('a drive beyond the measured range, or far faster than the measurements, is warned of', async () => {
  expect((await exported()).told).not.toContain('Warning')
  expect((await exported('--set=input.gain=2.5', '--set=device.beyondRange=skip')).told).toContain(
    'Warning: The drive can leave the measured range, −2 to 2.',
  )
  const box = new InProcessSandbox()
  box.write('probe.csv', csvOf(oscilloscope(probe)))
  const { stderr } = await box.hyslab('drive', box.write('s.json', fitted), '--rate=1e5', '--out=v.txt')
  expect(stderr).toContain('A step lasts 10 µs, and the measurements took 1 ms')
})

test("a drive's study is enough, when it was copied without the measurements", async () => {
  const box = new InProcessSandbox()
  box.write('probe.csv', csvOf(oscilloscope(probe)))
  await box.succeed(
    'drive',
    box.write('s.json', fitted),
    '--format=column',
    '--with-study',
    '--out=lab/v.txt',
  )
  box.write('scope.csv', csvOf(oscilloscope(valuesOf(box.read('lab/v.txt')))))
  const score = () => box.succeed('score', 'scope.csv', '--study=lab/v.study.json')
  const beside = await score()
  box.move('probe.csv', 'elsewhere.csv')
  expect(await score()).toBe(beside)
})

test('a device that relaxes is predicted for the pace at which it is played', async () => {
  const relaxing = (step) => {
    let state = 0
    return (v) => (0.3 + (state += (1 - Math.exp(-step / 4e-3)) * (v * v - state))) * v
  }
  const box = new InProcessSandbox()
  box.write(
    'probe.csv',
    csvOf(
      oscilloscope(
        probe.map((v) => v / 2),
        { device: relaxing(1e-3) },
      ),
    ),
  )
  const device = { kind: 'measured', file: 'probe.csv', model: 'dynamic' }
  const input = { gain: 0.9, offset: 0, maskLength: 16, stepDuration: 1e-3 }
  const flags = ['--format=column', '--with-study', '--out=v.txt']
  const untimed = await box.hyslab(
    'drive',
    box.write('s.json', { ...study, device, input, readout: { noise: NOISE / 1.3 } }),
    ...flags,
  )
  expect(untimed.stderr).toContain('Play it at 1000 points a second')
  await box.succeed('drive', 'v.study.json', '--rate=400', '--hold=2', '--with-study', '--out=slow.txt')
  expect(JSON.parse(box.read('slow.study.json')).input.stepDuration).toBe(5e-3)

  const played = oscilloscope(valuesOf(box.read('v.txt')), { device: relaxing(5e-3), step: 5e-3 })
  const score = (file) => box.hyslab('score', box.write('scope.csv', csvOf(played)), `--study=${file}`)
  const [told, clocked] = [await score('slow.study.json'), await score('v.study.json')]
  expect(clocked.stderr).toContain('a step lasted 0.005 s')
  expect(clocked.stdout).toBe(told.stdout)
  expect(told.stderr).toContain('The hardware confirms')
})

test("the recording's study has the gain and the offset of the exported file, not those outside the sweep", async () => {
  const box = new InProcessSandbox()
  const sweep = [
    { parameter: 'input.gain', values: [0.2, 0.6] },
    { parameter: 'input.offset', values: [-1.3, -1.2] },
  ]
  const searching = { ...study, realisations: 1, sweep, search: { pick: 'settings' } }
  await box.succeed('run', box.write('s.json', searching), '--project=p')
  await box.succeed('export', 'p', '--table=best-drive', '--format=column', '--points=12000', '--out=v.txt')
  const values = valuesOf(box.read('v.txt'))
  await box.succeed('score', box.write('scope.csv', csvOf(oscilloscope(values))), '--project=p')

  const { draft } = JSON.parse(box.read('p/project.json')).studies.at(-1)
  const unit = { task: draft.task, split: draft.split, input: { gain: 1, maskLength: 16 } }
  const masked = valuesOf(await box.succeed('drive', box.write('unit.json', unit), '--format=column'))
  const { slope, offset } = regressionLine(masked, values)
  expect(slope).toBeCloseTo(0.6, 12)
  expect(draft.input).toMatchObject({ gain: expect.closeTo(slope, 12), offset: expect.closeTo(offset, 12) })
  expect(valuesOf(await box.succeed('export', 'p', '--table=drive', '--format=column', '--out=-'))).toEqual(
    values,
  )
})
