import { SeriesCache } from '../../src/core/engine/series-cache'
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { joinTables } from '../../src/core/data/file-settings'
import { readTables } from '../../src/core/data/read'
import { chooseColumns, findTimeColumn } from '../../src/core/measurements/columns'
import { interpretTable } from '../../src/core/measurements/likely-use'
import { readMeasurements } from '../../src/core/measurements/read-measurements'
import { replayTable } from '../../src/core/fitting/replay'
import { findWarnings } from '../../src/core/results/checks/checks'
import { looksLikeStudy } from '../../src/core/study/recognise'
import { presets } from '../../src/core/study/presets'
import { resolveStudy } from '../../src/core/study/resolve'
import { magnet, measure, paperDevice, ramps, triangle, withNoise } from './synthetic'

const tableIn = (text) => joinTables([readTables(Buffer.from(text), 'data.csv', {}, true)])
const loopFile = (name) => tableIn(readFileSync(new URL(`../fixtures/loops/${name}`, import.meta.url)))
const csv = (header, ...columns) =>
  [header, ...Array.from(columns[0], (_, k) => columns.map((column) => column[k] ?? '').join())]
    .filter(Boolean)
    .join('\n')
const table = (header, ...columns) => tableIn(csv(header, ...columns))
const readingsOf = (own, given = {}) =>
  chooseColumns(given, own).map(({ drive, response }) => [drive, response])

const v = triangle(2, 0.1)
const i = measure(paperDevice, v, 0.002)
const time = v.map((_, k) => k / 10)
const steady = (level, noise) =>
  withNoise(
    v.map(() => level),
    noise,
    3,
  )
const times = (values, factor) => values.map((value) => factor * value)
/** Fine steps near zero, so that the moment moves more evenly than the field. */
const field = v.map((x) => x * x * x + 0.2 * x)
const moment = magnet(field, { softness: 2 }).response

describe('drive and response', () => {
  test.each([
    ['potentiostat_control.mpt', 'Ewe/V', '<I>/mA', 'time/s'],
    ['smu_set_and_measured.csv', 'Measured voltage (V)', 'Current (A)', 'Time (s)'],
    ['scope_time_as_response.csv', 'Channel B', 'Channel A', 'Frequency'],
    ['response_first.csv', 'column2', 'column1', undefined],
    ['spice_node_as_unit.txt', 'V(in)', 'I(R1)', 'time'],
  ])('%s', (name, drive, response, clock) => {
    const own = loopFile(name)
    expect([readingsOf(own)[0], findTimeColumn({}, own), interpretTable(own).use]).toEqual([
      [drive, response],
      clock,
      'loop',
    ])
  })

  test.each([
    [
      'a magnetometer with uneven steps',
      'Moment (emu),Field (Oe)',
      [moment, field],
      ['Field (Oe)', 'Moment (emu)'],
    ],
    ['the same with no names', '', [moment, field], ['column2', 'column1']],
    [
      'a temperature and an error before the moment',
      'H (Oe),T (K),M. Std. Err. (emu),DC Moment (emu)',
      [field, steady(300, 0.01), moment.map(Math.abs), moment],
      ['H (Oe)', 'DC Moment (emu)'],
    ],
    ['a constant with no name', '', [v, steady(300, 0.01), i], ['column1', 'column3']],
    ['a current source', 'V (V),I (A)', [magnet(v).response, v], ['I (A)', 'V (V)']],
    [
      'a ferroelectric tester',
      'Time [s],V+ [V],I1 [A],P1 [uC/cm2]',
      [time, v, i, magnet(v).response],
      ['V+ [V]', 'P1 [uC/cm2]'],
    ],
    ['the current of the swept channel', 'I1,V1,I2', [i, v, times(i, -1)], ['V1', 'I1']],
    ['a transistor with its leakage first', 'Vg,Ig,Id', [v, times(i, 1e-4), i], ['Vg', 'Id']],
    ['a time with no name and uneven steps', '', [v, time.map((t) => t * t), i], ['column1', 'column3']],
    [
      'a sample voltage, which is no count of samples',
      'Sample voltage (V),I (A)',
      [v, i],
      ['Sample voltage (V)', 'I (A)'],
    ],
  ])('%s', (_, header, columns, expected) => {
    const own = table(header, ...columns)
    expect([readingsOf(own)[0], interpretTable(own).use]).toEqual([expected, 'loop'])
  })

  test('the way up and the way down may be two tables', () => {
    const [up, down] = [ramps([-2, 2], 0.1), ramps([2, -2], 0.1)]
    expect(
      readingsOf(tableIn([up, down].map((x) => csv('b,a', magnet(x).response, x)).join('\n\n')))[0],
    ).toEqual(['a', 'b'])
  })

  test('two plausible readings are both given, until one is named', () => {
    const own = table('V (V),Top (A),Bottom (A)', v, i, magnet(v).response)
    const warningsOf = (device) =>
      findWarnings({
        study: resolveStudy(
          { task: { kind: 'capacity' }, device: { kind: 'measured', file: 'a', ...device } },
          { device: own },
        ),
      }).filter(({ code }) => code === 'two-readings')
    expect(warningsOf({})).toMatchObject([
      { message: expect.stringMatching(/"Top \(A\)" against "V \(V\)", which is used, and "Bottom \(A\)"/) },
    ])
    expect(warningsOf({ response: 'Top (A)' })).toEqual([])
    expect(readingsOf(loopFile('smu_set_and_measured.csv'))).toHaveLength(1)
  })

  const fittedDevice = () =>
    resolveStudy(
      { task: { kind: 'capacity' }, device: { kind: 'measured', file: 'a' } },
      { device: table('Voltage,Current', v, i) },
    ).device

  test.each([
    ['is empty', 'drive,other', [v.map(() => NaN), i], /no numbers in the column "drive"/],
    ['is missing beside two responses', 'I1 (A),I2 (A)', [i, magnet(v).response], /no column "Voltage"/],
    ['is missing beside a lone response', 'I (mA)', [i], /no column "Voltage"/],
  ])('a replay plays no other column if the drive %s', (_, header, columns, message) => {
    expect(() => replayTable(fittedDevice(), table(header, ...columns), {})).toThrow(message)
  })

  test('a replay says so if it plays a column of another name', () => {
    expect(replayTable(fittedDevice(), table('Current,Heater', i, v), {}).warnings[0].message).toMatch(
      /so "Heater" is played as the drive/,
    )
  })
})

describe('what goes up and down by itself is a series:', () => {
  const months = Float64Array.from({ length: 1200 }, (_, k) => k)
  const spots = withNoise(
    months.map((k) => (100 + 40 * Math.sin(k / 200)) * Math.sin(k / 42 + Math.sin(k / 21) / 3) ** 2),
    8,
  )
  const season = months.map((k) => Math.sin(k / 58))

  test.each([
    ['sunspots and their scatter', '', [months, spots, spots.map((count) => Math.sqrt(Math.abs(count)))]],
    [
      'a trend with seasons',
      'average,trend',
      [months.map((k) => k / 8 + 3 * Math.sin(k / 1.91)), months.map((k) => k / 8)],
    ],
    [
      'seasons under a calendar',
      'year,ice,snow',
      [months.map((k) => 1979 + k / 365), season, season.map((x) => x * x)],
    ],
    [
      'random values and their squashed copy, with no names to say more',
      'a,b',
      [steady(0, 1), steady(0, 1).map(Math.tanh)],
    ],
  ])('%s', (_, header, columns) => {
    expect(interpretTable(table(header, ...columns)).use).toBe('series')
  })
})

describe('sweeps side by side', () => {
  const [v2, v3] = [times(v, -1), v.slice(0, 120)]
  const [i2, i3] = [v2, v3].map((drive) => measure(paperDevice, drive, 0.002, 2))
  const read = (own, settings = {}) => readMeasurements({ model: 'auto', ...settings }, own)
  const pairsOf = (own, settings = {}) =>
    read(own, settings).traces.map(({ drive, response }) =>
      [drive, response].map((values) => values.map((x) => x + 0)),
    )
  const all = [
    [v, i],
    [v2, i2],
    [v3, i3],
  ].map((pair) => pair.map((values) => values.map((x) => x + 0)))

  test.each([
    ['in pairs', 'V,I,V,I,V,I', [v, i, v2, i2, v3, i3]],
    ['with the response first', 'I1,V1,I2,V2,I3,V3', [i, v, i2, v2, i3, v3]],
    ['with all drives first', 'V1,V2,V3,I1,I2,I3', [v, v2, v3, i, i2, i3]],
    ['with no names', '', [v, i, v2, i2, v3, i3]],
  ])('%s are cycles, each with its own drive', (_, header, columns) => {
    const own = table(header, ...columns)
    expect(pairsOf(own)).toEqual(all)
    expect(pairsOf(own, { cycles: 2 })).toEqual([all[1]])
    expect(readingsOf(own)).toHaveLength(1)
  })

  test('a named column gets the partner of its own sweep, and two of different sweeps get a warning', () => {
    const own = table('V1,I1,V2,I2', v, i, v2, i2)
    expect(readingsOf(own, { response: 'I2' })).toEqual([['V2', 'I2']])
    expect(read(own, { drive: 'V1', response: 'I2' }).findings).toContainEqual({
      code: 'mixed-sweeps',
      used: { drive: 'V1', response: 'I2' },
    })
  })

  test('the way down under another label completes the loop', () => {
    const [up, down] = [ramps([-2, 2], 0.1), ramps([2, -2], 0.1)]
    expect(
      pairsOf(table('V_up,I_up,V_down,I_down', up, magnet(up).response, down, magnet(down).response)),
    ).toHaveLength(2)
  })

  test.each([
    ['responses to one drive', () => loopFile('origin_comments.dat')],
    ['the steps of a simulation', () => loopFile('spice_stepped.txt')],
    ['devices of other sizes', () => table('V1,I1,V2,I2', v, i, v, times(i, 100))],
  ])('%s are offered, and not blended unasked', (_, load) => {
    const own = load()
    expect(read(own)).toMatchObject({
      cycles: [{ isUsed: true }, { isUsed: false }],
      findings: [{ code: 'unused-sweeps', count: 2, used: 1, first: 1 }],
    })
    expect(read(own, { cycles: 'all' }).traces).toHaveLength(2)
    expect(() => read(own, { cycles: 3 })).toThrow(/Give a number from 1 to 2/)
  })

  test('a run warns of sweeps that it leaves out, until one is chosen', () => {
    const data = { device: loopFile('origin_comments.dat') }
    const isWarnedOf = (cycles) =>
      findWarnings({
        study: resolveStudy(
          { task: { kind: 'capacity' }, device: { kind: 'measured', file: 'a', cycles } },
          data,
        ),
        series: new SeriesCache(data),
      }).some(({ code }) => code === 'unused-sweeps')
    expect([undefined, 1, 'all'].map(isWarnedOf)).toEqual([true, false, false])
  })

  test('a blend of unlike cycles is in doubt', () => {
    expect(read(loopFile('spice_stepped.txt'), { cycles: 'all' }).findings).toContainEqual(
      expect.objectContaining({ code: 'unlike-sweeps', factor: expect.closeTo(2, 1) }),
    )
  })

  test('the nodes of a circuit are no cycles', () => {
    expect(read(table('V(n1),I(R1),V(n2),I(R2)', v, i, v2, i2)).cycles).toHaveLength(1)
  })
})

test('JSON with readings is data, and a study stays one even with a mistake', () => {
  expect(looksLikeStudy(JSON.stringify({ device: 'D12', input: [...v], sweep: [...i] }))).toBe(false)
  for (const { draft } of presets) expect(looksLikeStudy(`${JSON.stringify(draft)},`)).toBe(true)
})
