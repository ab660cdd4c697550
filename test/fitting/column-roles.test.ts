// Files in which the likeliest pair by name and place is not the drive and the response.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { runningSums } from '../../src/core/base'
import { joinTables } from '../../src/core/data/file-settings'
import { readTables } from '../../src/core/data/read'
import { fitMeasured } from '../../src/core/fitting/measured-device'
import { chooseColumns } from '../../src/core/measurements/columns'
import { readMeasurements } from '../../src/core/measurements/read-measurements'
import { resolveStudy } from '../../src/core/study/resolve'
import { tableOf } from '../core/run-study'
import { magnet, measure, paperDevice, triangle, withNoise } from './synthetic'

const loopFile = (name, settings = {}) =>
  joinTables([
    readTables(readFileSync(new URL(`../fixtures/loops/${name}`, import.meta.url)), name, settings, true),
  ])
const readingsOf = (table) => chooseColumns({}, table).map(({ drive, response }) => [drive, response])
const fit = (name, settings = undefined) =>
  fitMeasured({ model: 'auto', import: settings }, loopFile(name, settings))

test.each([
  ['coil_by_hand.txt', '"Strom" I_A1 / A', '"Magn. Flussdichte" B_B1 / mT'],
  ['narrow-loop.csv', 'Current (A)', 'Field (T)'],
  ['sig-columns.txt', 'COIL', 'GL'],
  ['plus-minus.txt', 'COIL', 'GL'],
  ['pulse-reads.csv', 'pulse_v', 'i_0'],
  ['rotator.csv', 'Field (Oe)', 'R2 #1 film (Ohm)'],
  ['format_row.fld', 'H_vsm', 'm'],
  ['micromag_0015.forc', 'Field (T)', 'Moment (Am²)'],
])('%s is plainly %s, then %s', (name, ...pair) => expect(readingsOf(loopFile(name))).toEqual([pair]))

test.each([
  ['damper_no_header.csv', ['column1', 'column2'], ['column2', 'column1']],
  ['charge_and_current.csv', ['Vforce', 'Charge'], ['Vforce', 'Imeas']],
])('%s is %j, and offers %j', (name, ...pairs) => expect(readingsOf(loopFile(name))).toEqual(pairs))

const v = triangle(2, 0.05)
const scaled = (values, factor, offset = 0) => values.map((value) => factor * value + offset)
const lagging = withNoise(magnet(v, { coercivity: 0.2, softness: 1.5 }).response, 0.002)
const scatter = (seed) => withNoise(scaled(v, 0), 1e-3, seed).map(Math.abs)
const i = measure(paperDevice, v, 0.002)

test.each([
  ['a Hall voltage follows its field', { 'Hall (V)': lagging, 'Field (T)': v }, ['Field (T)', 'Hall (V)']],
  ['so does a current', { 'I (A)': lagging, 'Field (T)': v }, ['Field (T)', 'I (A)']],
  ["a field follows its coil's current", { 'Field (T)': lagging, 'I (A)': v }, ['I (A)', 'Field (T)']],
  [
    'but what the field acts on comes first',
    {
      'I (A)': v,
      'Field (T)': v.map((x, k) => x + 0.02 * lagging[k]),
      'R (Ohm)': lagging.map((b) => 100 - b * b),
    },
    ['Field (T)', 'R (Ohm)'],
  ],
  [
    'a current with no sign is no uncertainty',
    {
      column1: v,
      column2: scaled(i, 1e-3).map(Math.abs),
      column3: withNoise(scaled(v, 0, 300), 0.1),
      column4: scatter(3),
    },
    ['column1', 'column2'],
  ],
  ['a flux density follows its field', { 'B (T)': lagging, 'H (A/m)': v }, ['H (A/m)', 'B (T)']],
  [
    'a name that only begins like another is no uncertainty',
    {
      a: scaled(v, 10, 340),
      absorbance: scaled(lagging, 0.4, 0.5),
      lamp: withNoise(scaled(v, 0, 1), 0.01),
    },
    ['a', 'absorbance'],
  ],
  ['uncertainties go by their names', { x: v, dx: scatter(1), y: lagging, dy: scatter(2) }, ['x', 'y']],
  [
    'or by their pattern',
    { column1: v, column2: scatter(1), column3: lagging, column4: scatter(2) },
    ['column1', 'column3'],
  ],
  [
    'a monitor of the drive is no response',
    { CH1: v, CH2: withNoise(scaled(v, 0.1), 1e-3), CH3: lagging },
    ['CH1', 'CH3'],
  ],
  [
    'the charge that has passed a memristor is none',
    { V: v, I: i, Charge: runningSums(i).subarray(1) },
    ['V', 'I'],
  ],
  [
    'a response with two levels is one if nothing else is',
    { V: v, R: i.map((y, k) => (y - 0.55 * v[k] > 0.05 ? 0.1 : 2.5)) },
    ['V', 'R'],
  ],
])('%s', (_, columns, pair) => expect(readingsOf(tableOf(columns))[0]).toEqual(pair))

test('reads after pulses are fitted against the pulses, and found to have no model', () => {
  const { settings, findings } = fit('pulse-reads.csv')
  expect(settings).toMatchObject({ drive: 'pulse_v', response: 'i_0' })
  expect(findings.map(({ code }) => code)).toContain('no-model-fits')
})

test('a bias that is held in each record is no sweep', () => {
  expect(() => fit('held-bias.mat', { gaps: 'trim' })).toThrow('Nothing is swept')
})

describe('groups of columns', () => {
  const read = (table) => readMeasurements({ model: 'auto' }, table)

  test('are not blended with their adjusted copy', () => {
    const { settings, findings } = fit('raw_and_adjusted.hyst')
    expect(settings.evidence.heldOutError).toBeCloseTo(0.002, 3)
    expect(findings).toContainEqual(expect.objectContaining({ code: 'unused-sweeps', used: 1, first: 1 }))
  })

  test('are both used if each has its own noise, though one has drifted', () => {
    const table = tableOf({ V1: v, I1: i, V2: v, I2: scaled(measure(paperDevice, v, 0.002, 2), 1, 0.05) })
    expect(read(table).traces).toHaveLength(2)
  })

  test('whose times follow on are one history', () => {
    const { traces, pairs } = read(loopFile('pund.dat'))
    expect([traces.length, traces[0].drive.length, pairs.length]).toEqual([1, 5 * 41, 5])
    expect(traces[0].time.at(-1)).toBe(0.0042)
  })

  test('with one sweep again are not, however their times run, since they may be other devices', () => {
    const time = v.map((_, k) => k)
    const table = tableOf({
      t1: time,
      V1: v,
      I1: i,
      t2: scaled(time, 1, 500),
      V2: v,
      I2: scaled(measure(paperDevice, v, 0.002, 2), 100),
    })
    expect(read(table).cycles.map(({ isUsed }) => isUsed)).toEqual([true, false])
  })

  test('each take their own time, or share the only one', () => {
    const time = v.map((_, k) => k)
    const i2 = measure(paperDevice, v, 0.002, 2)
    const lastTimes = (columns, settings = {}) =>
      readMeasurements({ model: 'auto', ...settings }, tableOf(columns)).traces.map((own) => own.time.at(-1))
    const apart = { t1: time, V1: v, I1: i, t2: scaled(time, 2), V2: v, I2: i2 }
    expect(lastTimes(apart)).toEqual([320, 640])
    expect(lastTimes(apart, { drive: 'V2', response: 'I2' })).toEqual([640])
    expect(lastTimes({ t: time, V1: v, I1: i, V2: v, I2: i2 })).toEqual([320, 320])
  })
})

test('a study that names columns as an earlier release read them still finds them', () => {
  const device = { kind: 'measured', file: 'a', drive: 'column2', response: 'column3' }
  expect(
    resolveStudy({ task: { kind: 'capacity' }, device }, { device: loopFile('format_row.fld') }).device,
  ).toMatchObject({
    drive: 'H_vsm',
    response: 'm',
  })
  const task = { kind: 'series', file: 'a', inputs: ['# x'] }
  expect(
    resolveStudy({ task, input: { maskLength: 2 } }, { task: tableOf({ '# x': i, y: v }) }).task.targets,
  ).toEqual(['# x'])
})
