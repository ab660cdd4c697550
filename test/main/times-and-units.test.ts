// The files are of a device with tau = 0.02 s and g = 2 mA/V, and of one with a lag of 0.004 s.
import { copyFileSync, readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { triangle } from '../fitting/synthetic'
import { InProcessSandbox } from './in-process'

const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url)
function withFiles() {
  const box = new InProcessSandbox()
  for (const name of readdirSync(fixture('times-and-units')))
    copyFileSync(fixture(`times-and-units/${name}`), box.path(name))
  return box
}
const json = async (box, ...args) => JSON.parse(await box.succeed(...args, '--json'))
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n')

/** Writes a file again with another header, and perhaps other rows. */
function rewrite(box, from, to, header, change = (cells) => cells) {
  const rows = String(box.read(from)).trim().split('\n').slice(1)
  box.write(to, [header, ...rows.map((row) => change(row.split(',').map(Number)).join())].join('\n'))
  return to
}

describe('a replay', () => {
  test.each([
    ['units_ms.csv', 1],
    ['units_uA.csv', 1000],
  ])('converts %s, and answers in its units', async (file, factor) => {
    const box = withFiles()
    const { stdout, stderr } = await box.hyslab('replay', 'units.json', file)
    expect(stderr).toMatch(/was converted from (ms to s|uA to mA)\.\nNRMSE: 0\.002895/)
    const lastOf = (csv) => Number(csv.trim().split(',').at(-1))
    expect(
      lastOf(stdout) / lastOf(await box.succeed('replay', 'units.json', 'units_fitted.csv')),
    ).toBeCloseTo(factor, 9)
  })

  test('refuses what it cannot convert, and warns of what has no unit', async () => {
    const box = withFiles()
    const replay = (header) =>
      box.hyslab('replay', 'units.json', rewrite(box, 'units_fitted.csv', 'a.csv', header))
    expect(await replay('Time (s),Voltage (V),Current (mA/cm2)')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(
        /a\.csv has "Current \(mA\/cm2\)" in "mA\/cm2", which cannot be converted/,
      ),
    })
    expect((await replay('Time,Voltage (V),Current (mA)')).stderr).toMatch(
      /Warning: a\.csv gives no unit for "Time"/,
    )
  })
})

describe('equations', () => {
  test.each([
    ['in the names', () => 'fast_ms.csv'],
    ['in a row of their own', (box) => rewrite(box, 'fast_ms.csv', 'a.csv', 'Time,Voltage,Current\nms,V,mA')],
    [
      'after other names, in another order, beside more columns',
      (box) =>
        rewrite(box, 'fast_ms.csv', 'a.csv', 'I_uA,n,Bias (mV),t_ms', ([t, v, i]) => [
          1e3 * i,
          1,
          1e3 * v,
          t,
        ]),
    ],
  ])('are fitted to files with other units %s', async (_, second) => {
    const box = withFiles()
    const { study, warnings } = await json(box, 'fit', 'eq.json', 'slow.csv', second(box))
    expect(study.device.parameters.tau).toBeCloseTo(0.02, 4)
    expect(study.device.parameters.g).toBeCloseTo(2, 2)
    expect(study.device.units).toEqual({ drive: 'V', response: 'mA', time: 's' })
    expect(codesOf({ warnings })).toEqual(['major-loop-only'])
  })

  test.each([
    ['slow.csv', 'fast_notime.csv'],
    ['fast_notime.csv', 'slow.csv'],
  ])('with a rate are not fitted to %s and %s', async (...files) => {
    expect(await withFiles().hyslab('fit', 'eq.json', ...files)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no times in fast_notime.csv'),
    })
  })

  test('get their rate from times that were printed too coarsely', async () => {
    const fit = await json(withFiles(), 'fit', 'eq.json', 'fast_rounded.csv')
    expect(fit.study.input.stepDuration).toBe(0.002)
    expect(fit.study.device.parameters.tau).toBeCloseTo(0.02, 4)
    expect(codesOf(fit)).toContain('doubtful-file')
  })

  test('do not take the rounding of one rate for several', async () => {
    const box = withFiles()
    let x = 0
    const rows = Array.from(triangle(3, 0.2), (v, k) => {
      x += (1 - Math.exp(-0.1)) * (Math.tanh(v) ** 2 - x)
      return [(0.002 * k).toFixed(2), v, 2 * v * Math.exp(-x)].join()
    })
    box.write('a.csv', ['Time (s),V,I', ...rows].join('\n'))
    expect(messagesOf(await json(box, 'fit', 'eq.json', 'a.csv'))).toMatch(/swept at one rate/)
  })

  test('keep their units at the next fit, which renews what the first filled in and no more', async () => {
    const box = withFiles()
    await box.succeed('fit', 'eq.json', 'slow.csv', 'fast.csv', '--out', 'first.json')
    const first = JSON.parse(box.read('first.json'))
    const again = async (study, ...files) =>
      (await json(box, 'fit', box.write('a.json', study), ...files)).study
    expect(await again(first, 'slow_ms.csv', 'fast_ms.csv')).toMatchObject({
      input: { stepDuration: 0.006 },
      device: { parameters: { tau: expect.closeTo(0.02, 4) }, timeColumn: 'Time (ms)', units: { time: 's' } },
    })
    const edited = { ...first, input: { ...first.input, gain: 1 } }
    const halved = rewrite(box, 'fast.csv', 'b.csv', 'Time (s),Voltage (V),Current (mA)', ([t, v, i]) => [
      t,
      v / 2 + 1,
      i,
    ])
    expect((await again(edited, halved)).input).toMatchObject({ stepDuration: 0.002, offset: 1, gain: 1 })
  })

  test('that an earlier release fitted are renewed too', async () => {
    const box = withFiles()
    const quick = rewrite(box, 'units_fitted.csv', 'a.csv', 'Time (ms),Voltage (V),Current (mA)')
    const { input, device } = (await json(box, 'fit', 'units.json', quick)).study
    expect(input.stepDuration).toBe(0.001)
    expect(device.parameters.tau).toBeCloseTo(0.02, 4)
  })
})

describe('a loop', () => {
  test('has its lag found across units of time', async () => {
    const { findings } = await json(withFiles(), 'loop', 'lag_slow.csv', 'lag_fast_ms.csv')
    expect(findings).toContainEqual(
      expect.objectContaining({ code: 'time-constant', value: expect.closeTo(0.004, 3), unit: 's' }),
    )
  })

  test('names a file that has no times, or no unit, and refuses one in another quantity', async () => {
    const box = withFiles()
    const bare = rewrite(box, 'fast.csv', 'a.csv', 'Voltage,Current (mA)', ([, v, i]) => [v, i])
    const messages = messagesOf(await json(box, 'loop', 'slow.csv', bare))
    expect(messages).toMatch(/no times in a\.csv/)
    expect(messages).toMatch(/a\.csv gives no unit for "Voltage", which was taken to be in V/)
    const other = rewrite(box, 'fast.csv', 'b.csv', 'Time,Voltage,Current\ns,V,V')
    expect((await box.hyslab('loop', 'slow.csv', other)).stderr).toMatch(
      /b\.csv has "Current" in "V", which cannot/,
    )
  })

  test('saved newest first is the same loop', async () => {
    const box = withFiles()
    const [header, ...rows] = String(box.read('lag_slow.csv')).trim().split('\n')
    box.write('a.csv', [header, ...rows.toReversed()].join('\n'))
    const turned = await json(box, 'loop', 'a.csv')
    expect(turned.errors).toEqual((await json(box, 'loop', 'lag_slow.csv')).errors)
    expect(codesOf(turned)).toContain('doubtful-file')
  })

  test('is headed by the columns that were fitted, and so is its study', async () => {
    const box = new InProcessSandbox()
    copyFileSync(fixture('loops/two-devices.csv'), box.path('a.csv'))
    const { stdout, stderr } = await box.hyslab('loop', 'a.csv', '--cycles', '2')
    expect(stderr).toMatch(/^I2 against V$/m)
    expect(JSON.parse(stdout).device).toMatchObject({ drive: 'V', response: 'I2', cycles: 2 })
  })
})

test('a recording with uneven times is aligned by them', async () => {
  const { stdout, stderr } = await withFiles().hyslab('run', 'uneven.json')
  expect(Number(/^C1,([^,]+)/m.exec(stdout)[1])).toBeCloseTo(0.996, 3)
  expect(stderr).not.toMatch(/Warning/)
})

test('every use of a file that is cut short says so', async () => {
  const box = withFiles()
  copyFileSync(fixture('loops/ngcut.raw'), box.path('cut.raw'))
  const device = { kind: 'measured', file: 'cut.raw' }
  box.write('loop.json', { ...JSON.parse(box.read('eq.json')), device })
  const series = { task: { kind: 'series', file: 'cut.raw', inputs: ['v(in)'] }, input: { maskLength: 2 } }
  const uses = [
    ['loop', 'cut.raw'],
    ['fit', 'eq.json', 'cut.raw'],
    ['replay', 'loop.json', 'cut.raw'],
    ['run', 'loop.json'],
    [
      'run',
      box.write('series.json', { ...series, realisations: 1, split: { buffer: 2, train: 20, test: 10 } }),
    ],
    ['drive', 'series.json'],
  ]
  for (const args of uses)
    expect((await box.hyslab(...args)).stderr).toMatch(/Warning: cut\.raw: .* ends after 40 of its 60 points/)
})
