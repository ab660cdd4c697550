import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { counting } from '../../src/core/base'
import { readClock } from '../../src/core/data/clock'
import { doubtsAbout } from '../../src/core/data/doubts'
import { readTables } from '../../src/core/data/read'

const read = (header, rows) =>
  readTables(Buffer.from([header, ...rows.map((row) => row.join())].join('\n')), 'a.csv')[0]
const clockOf = (times) =>
  readClock(
    read(
      'Time (s),V',
      times.map((time, k) => [time, k % 7]),
    ),
    0,
  )
const stepsOf = ({ times }) => Array.from(times.subarray(1), (time, k) => time - times[k])

describe('a clock', () => {
  test('that was printed too coarsely gets its rate back', () => {
    const rates = fc.double({ min: 0.0011, max: 0.009, noNaN: true })
    fc.assert(
      fc.property(rates, fc.integer({ min: 0, max: 1e6 }), (step, start) => {
        const clock = clockOf(counting(0, 399).map((k) => (start / 777 + k * step).toFixed(2)))
        for (const own of stepsOf(clock)) expect(own / step).toBeCloseTo(1, 1.5)
        expect(clock.doubts).toEqual([expect.stringMatching(/too few digits/)])
      }),
      { seed: 1, numRuns: 40 },
    )
  })

  test('whose steps are rounded to two sizes does too', () => {
    for (const own of stepsOf(clockOf(counting(0, 199).map((k) => (k * 0.0147).toFixed(2)))))
      expect(own).toBeCloseTo(0.0147, 4)
  })

  test('in whole seconds keeps a pause, and a change of pace', () => {
    const times = [...counting(0, 39).map((k) => k / 4), ...counting(0, 39).map((k) => 100 + k / 2)]
    expect([...clockOf(times.map(Math.floor)).times]).toEqual(times)
  })

  test('that ticks only once tells nothing', () => {
    const { times, doubts } = clockOf(counting(0, 39).map((k) => (k < 20 ? 5 : 6)))
    expect(times.every(Number.isNaN)).toBe(true)
    expect(doubts).toEqual([expect.stringContaining('so 40 rows count as having no time.')])
  })

  test.each([
    ['is even', counting(0, 99).map((k) => (k / 30).toFixed(6))],
    ['skips a row', counting(0, 99).map((k) => (k < 50 ? k : k + 1))],
    ['pauses', counting(0, 99).map((k) => (k < 50 ? k : k + 100))],
    ['is uneven', counting(0, 99).map((k) => +(k + 0.4 * Math.sin(k)).toFixed(3))],
    ['starts again', counting(0, 99).map((k) => k % 25)],
  ])('that %s is left as it is', (_, times) => {
    expect(clockOf(times)).toEqual({ times: Float64Array.from(times, Number), doubts: [] })
  })

  test('with gaps is bridged, but not across a new start', () => {
    const { times, doubts } = clockOf([0, 1, '', '', 4, 5, '', 0, 1])
    expect([...times]).toEqual([0, 1, 2, 3, 4, 5, NaN, 0, 1])
    expect(doubts).toEqual([expect.stringContaining('no time on lines 4, 5, 8')])
  })
})

describe('rows', () => {
  const rows = counting(0, 19).map((k) => [k / 2, Math.min(k, 20 - k), k * k])

  test('saved newest first are turned round', () => {
    const table = read('Time (s),V,I', rows.toReversed())
    expect(table.values).toEqual(read('Time (s),V,I', rows).values)
    expect([table.lines[0], table.doubts]).toEqual([21, [expect.stringMatching(/from its last row/)]])
  })

  test.each(['T', 'T (K)', 'Pulse time (s)'])('are not turned round for a falling %s', (name) => {
    const table = read(`${name},V,I`, rows.toReversed())
    expect([table.values[2][0], table.doubts]).toEqual([361, []])
  })

  test('that were sorted by the drive are in doubt', () => {
    const sorted = rows.toSorted((a, b) => a[1] - b[1])
    expect(read('Time (s),V,I', sorted).doubts).toEqual([
      expect.stringMatching(/goes back.*sort them by time/),
    ])
  })
})

describe('channels with times of their own', () => {
  const wave = (time) => 3 * time + 1

  test('are put side by side by those times, whatever their rates and units', () => {
    const rows = counting(0, 99).map((k) => [
      k,
      wave(k),
      k < 40 ? 10_000 + 2000 * k : '',
      k < 40 ? wave(10 + 2 * k) : '',
    ])
    const { values, doubts } = read('Time 1 (s),V,Time 2 (ms),I', rows)
    expect([...values[0]]).toEqual(counting(10, 88))
    expect(values[3]).toEqual(values[1])
    expect(doubts).toEqual([expect.stringMatching(/different times.*79 rows/)])
  })

  test.each([
    ['share their times', 'Time,V,Time,I', (k) => [k, k % 5, k + 0.01, k % 3], 0],
    ['are read within one row', 'Time,V,Time,I', (k) => [k, k % 5, k + 0.3, k % 3], 1],
    ['are whole sweeps', 'Time,V,I,Time,V,I', (k) => [k, k % 5, k % 3, 2 * k, k % 5, k % 3], 0],
    ['follow each other', 'Time,I,Time,I', (k) => [k, k % 5, k + 50, k % 3], 1],
  ])('stay as they are if they %s', (_, header, rowOf, doubtCount) => {
    const rows = counting(0, 49).map(rowOf)
    const { values, doubts } = read(header, rows)
    expect([[...values.at(-1)], doubts.length]).toEqual([rows.map((row) => row.at(-1)), doubtCount])
  })
})

test('a doubt about one column concerns only those who use it', () => {
  const table = read(
    'V,I',
    counting(0, 29).map((k) => [k, k === 7 ? '1.3x' : k]),
  )
  expect(doubtsAbout(table, [0])).toEqual([])
  expect(doubtsAbout(table, [1])).toEqual([
    expect.stringMatching(/^a.csv: In column "I", text stands in place of 1/),
  ])
})

test('no times, however disordered, break a table or its clock', () => {
  const cell = fc.oneof(fc.integer({ min: 0, max: 6 }), fc.constantFrom('', 0.5, 1e99, -3))
  const rows = fc.array(fc.tuple(cell, fc.nat(9), cell, fc.nat(9)), { minLength: 2, maxLength: 30 })
  const sortings = fc.constantFrom(0, 1, -1)
  fc.assert(
    fc.property(rows, sortings, (given, sign) => {
      const sorted = (c) => given.map((row) => row[c]).sort((a, b) => sign * (a - b))
      const table = read(
        'Time,V,Time,I',
        given.map((row, k) => [sorted(0)[k], row[1], sorted(2)[k], row[3]]),
      )
      expect(table.rows).toBeGreaterThan(0)
      for (const values of [...table.values, table.lines, readClock(table, 0).times])
        expect(values).toHaveLength(table.rows)
      expect(table.values[3].every((value) => value >= 0 && value <= 9)).toBe(true)
    }),
    { seed: 1, numRuns: 500 },
  )
})
