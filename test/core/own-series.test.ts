import { describe, expect, it } from 'vitest'
import { readTables } from '../../src/core/data/read'
import { findTimeline } from '../../src/core/data/timeline'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { chooseTicks } from '../../src/core/figures/drawing/ticks'
import { freeRunPanels } from '../../src/core/figures/free-run'
import { predictionPanels } from '../../src/core/figures/mask-figure'
import { findWarnings } from '../../src/core/results/checks/checks'
import { maskTableCsv } from '../../src/core/results/mask-tables'
import { resolveStudy } from '../../src/core/study/resolve'
import { medians } from './run-study'

const read = (lines) => ({ task: readTables(Buffer.from(lines.join('\n')), 'data.csv')[0] })
const counting = (count) => Array.from({ length: count }, (_, k) => k)
const dayAt = (k) => new Date(Date.UTC(2019, 11, 20 + k))
const iso = (k) => dayAt(k).toISOString().slice(0, 10)
const partsOf = (k) => iso(k).split('-')

/** A linear device with one state delay predicts a sine exactly. */
const wave = (k) => 400 + 7 * Math.sin(k / 3)
const exact = {
  device: { a1: 1, a2: 1, b1: 0, b2: 0 },
  input: { maskLength: 2 },
  readout: { stateDelays: [1], ridge: 1e-12 },
  realisations: 1,
}
const draftOf = (task = {}, rest = {}) => ({
  task: { kind: 'series', file: 'data.csv', inputs: ['x'], ...task },
  ...exact,
  ...rest,
})

function train(data, ...settings) {
  const study = resolveStudy(draftOf(...settings), data)
  return new SingleMask(study, new SeriesCache(data).load(study), 0)
}

function tableOf(single, name = 'predictions') {
  const [header, ...rows] = [...maskTableCsv(single, name)].join('').trim().split('\n')
  const columns = header.split(',')
  return rows.map((row) => Object.fromEntries(row.split(',').map((cell, c) => [columns[c], cell])))
}

const warningsOf = (data, ...settings) =>
  findWarnings({ study: resolveStudy(draftOf(...settings), data), series: new SeriesCache(data) })
const codesOf = (...given) => warningsOf(...given).map(({ code }) => code)

const dated = read(['date,x', ...counting(300).map((k) => `${iso(k)},${wave(k)}`)])

describe('the predictions', () => {
  it.each([{}, { horizon: 5 }, { rescale: 'none' }, { rescale: 'all' }, { differences: true, horizon: 3 }])(
    "are in the file's units, at the date that is predicted, with %j",
    (task) => {
      const rows = tableOf(train(dated, task))
      expect(Object.keys(rows[0])).toEqual(['sample', 'section', 'time', 'truth:x', 'prediction:x'])
      expect(rows.at(-1)).toMatchObject({ sample: '299', time: iso(299) })
      for (const row of rows) {
        expect(row).toMatchObject({
          section: 'test',
          time: iso(+row.sample),
          'truth:x': `${wave(+row.sample)}`,
        })
        expect(+row['prediction:x']).toBeCloseTo(wave(+row.sample), 4)
      }
    },
  )

  it('keep their times where gaps are trimmed, and across the joins of folds', () => {
    const line = (k) => `${k / 4},${k === 20 ? '' : wave(k)}`
    const trimmed = tableOf(train(read(['time,x', ...counting(300).map(line)]), { import: { gaps: 'trim' } }))
    const runs = [100, 300, 500, 700].flatMap((first) => [...counting(80).map((k) => line(first + k)), ''])
    const folded = tableOf(
      train(read(['time,x', ...runs]), { recordings: 'separate' }, { split: { buffer: 4, folds: 2 } }),
    )
    // Each run loses its buffer, and the row that no earlier one predicts.
    expect(folded).toHaveLength(4 * (80 - 4 - 1))
    for (const row of [...trimmed, ...folded]) expect(+row['prediction:x']).toBeCloseTo(wave(4 * row.time), 4)
  })

  it('have no time where the file has none, and leave the samples as they were', () => {
    const single = train(read(['x', ...counting(300).map(wave)]))
    expect(Object.keys(tableOf(single)[0])).toEqual(['sample', 'section', 'truth:x', 'prediction:x'])
    const targets = tableOf(single, 'samples').map((row) => +row['target:x'])
    expect(Math.max(...targets)).toBeCloseTo(1, 2)
  })

  it("are drawn in the file's units, against its dates", () => {
    const single = train(dated)
    const [panel] = predictionPanels(single.study, single.evaluate(), 0, {})
    expect(panel).toMatchObject({ x: { name: 'Date', max: +dayAt(299) }, y: { name: 'x' } })
    expect(panel.marks[0].points.at(-1)).toEqual([+dayAt(299), wave(299)])
  })

  it.each([
    ['2003-05-08', '2004-06-11', ['2003-10', '2004-04']],
    ['1990-06-01', '2020-06-01', ['2000', '2010', '2020']],
    ['2020-01-01T20:10Z', '2020-01-02T04:00Z', ['2020-01-01 22:00', '2020-01-02 01:00', '04:00']],
  ])('from %s to %s have ticks that tell the date', (from, to, labels) => {
    const scale = { min: Date.parse(from), max: Date.parse(to), isDate: true }
    expect(chooseTicks(scale, 14, () => 4.5).map(({ label }) => label)).toEqual(labels)
  })

  it.each([{ kind: 'lorenz' }, { kind: 'henon' }, { kind: 'memory', maxDelay: 2, file: 'data.csv' }])(
    'say that they are rescaled for %j',
    (task) => {
      const data = task.file ? dated : undefined
      const study = resolveStudy({ ...exact, task, split: { buffer: 10, train: 100, test: 50 } }, data)
      const detail = new SingleMask(study, new SeriesCache(data).load(study), 0).evaluate()
      expect(predictionPanels(study, detail, 0, {})[0].y.name).toMatch(/, rescaled$/)
    },
  )
})

describe('differences', () => {
  const rising = (k) => wave(k) + k / 2
  const trend = read(['date,x', ...counting(300).map((k) => `${iso(k)},${rising(k)}`)])

  it('are what the warning of a trend advises, and they end it', () => {
    expect(warningsOf(trend)).toMatchObject([
      { code: 'test-beyond-training', message: expect.stringContaining('Set task.differences') },
    ])
    expect(warningsOf(trend, { differences: true })).toEqual([])
  })

  it('are scored as changes, against a persistence that forecasts none', () => {
    const changes = tableOf(train(trend, { differences: true })).map(
      ({ sample }) => rising(+sample) - rising(sample - 1),
    )
    const scores = medians(
      draftOf({ differences: true, error: 'mse' }, { baselines: ['persistence'] }),
      trend,
    )
    expect(scores['persistence:mse:x']).toBeCloseTo(
      changes.reduce((total, d) => total + d * d, 0) / changes.length,
      9,
    )
    expect(scores['mse:x']).toBeLessThan(1e-9)
  })

  it('add up again in a free-running forecast, whose dates go on past the file', () => {
    const single = train(
      trend,
      { kind: 'closed-loop-series', differences: true, length: 30 },
      { input: { maskLength: 2, delays: [] } },
    )
    const rows = tableOf(single, 'forecast')
    expect(rows.at(-1)).toMatchObject({ sample: '329', section: 'beyond' })
    for (const row of rows) expect(+row['forecast:x']).toBeCloseTo(rising(+row.sample), 3)
    const { freeRun, clock } = single.evaluate()
    expect(freeRunPanels(freeRun, 0, 0, {}, clock)[1].marks[1].points.at(-1)[0]).toBe(+dayAt(329))
  })

  it('need a horizon', () => {
    expect(() => train(trend, { differences: true, horizon: 0 })).toThrow(
      'Nothing changes over a horizon of 0',
    )
  })
})

const MONTH_NAMES = new Intl.DateTimeFormat('en-US', { month: 'short', timeZone: 'UTC' })
const hourAt = (k) => new Date(Date.UTC(2020, 1, 27, k)).toISOString()
const FORMS = [
  ['date', iso, dayAt],
  ['Datum', (k) => partsOf(k).reverse().join('.'), dayAt],
  ['Date', (k) => [1, 2, 0].map((p) => +partsOf(k)[p]).join('/'), dayAt],
  ['Date', (k) => `${partsOf(k)[2]}-${MONTH_NAMES.format(dayAt(k))}-${partsOf(k)[0].slice(2)}`, dayAt],
  ['Date', (k) => `"${MONTH_NAMES.format(dayAt(k))} ${+partsOf(k)[2]}, ${partsOf(k)[0]}"`, dayAt],
  [
    'when',
    (k) => `01/${String(1 + (k % 12)).padStart(2, '0')}/${1990 + Math.floor(k / 12)}`,
    (k) => Date.UTC(1990, k),
  ],
  ['Month', (k) => new Date(Date.UTC(1990, k)).toISOString().slice(0, 7), (k) => Date.UTC(1990, k)],
  ['stamp', (k) => hourAt(k + 2).replace('.000Z', '+02:00'), (k) => new Date(hourAt(k))],
  ['Date,Time', (k) => `${hourAt(k).slice(0, 10)},${hourAt(k).slice(11, 16)}`, (k) => new Date(hourAt(k))],
  ['Time', (k) => hourAt(k).slice(11, 19), (k) => 3600 * k],
  ['date', (k) => partsOf(k).join(''), dayAt],
  ['year,month,day', (k) => partsOf(k).map(Number).join(), dayAt],
  ['Year,Month', (k) => `${1990 + Math.floor(k / 12)},${1 + (k % 12)}`, (k) => Date.UTC(1990, k)],
  ['year', (k) => 1700 + k, (k) => 1700 + k],
  ['time (s)', (k) => k / 8, (k) => k / 8],
  ['index', (k) => k, (k) => k],
]

describe.each(FORMS)('times under %s, form %#', (header, written, momentAt) => {
  const lines = counting(300).map((k) => `${written(k)},${wave(k)}`)
  const fileOf = (rows) => read([`${header},x`, ...rows])

  it('are read, and raise no warning', () => {
    expect([...findTimeline(fileOf(lines).task).times]).toEqual(counting(300).map((k) => +momentAt(k)))
    expect(warningsOf(fileOf(lines))).toEqual([])
  })

  it('are turned round when they are saved newest first', () => {
    const data = fileOf(lines.toReversed())
    expect([...data.task.values.at(-1)]).toEqual(counting(300).map(wave))
    expect(codesOf(data)).toEqual(['doubtful-file'])
  })

  it('show missing rows', () => {
    expect(warningsOf(fileOf(lines.toSpliced(150, 3)))).toMatchObject([
      { code: 'missing-rows', message: expect.stringContaining('skips about 3 rows, before line 152.') },
    ])
  })
})

it('a file is turned round though a column starts late, or two rows are swapped', () => {
  const line = (k) => `${iso(k)},${wave(k)},${k < 12 ? '' : 1 + k / 7}`
  const lines = counting(300).map((k) => line(k === 40 ? 41 : k === 41 ? 40 : k))
  const data = read(['date,x,average', ...lines.toReversed()])
  expect(data.task.values[1][0]).toBe(wave(0))
  expect(codesOf(data)).toContain('rows-out-of-order')
  expect(() => train(data, { inputs: ['average'] })).toThrow(
    'line 301, column "average": a number is missing',
  )
})

it('dates decide the order, though a row number rises beside them', () => {
  const data = read([',date,x', ...counting(300).map((k) => `${k},${iso(299 - k)},${wave(299 - k)}`)])
  expect(data.task.values[2][0]).toBe(wave(0))
})

it.each(['Wavelength', 'T', 'Step size', 'Sample temperature'])(
  'a falling %s is no time to turn a table by',
  (name) => {
    expect(read([`${name},x`, ...counting(100).map((k) => `${1700 - k},${wave(k)}`)]).task.values[0][0]).toBe(
      1700,
    )
  },
)

it('a nameless count that falls, and dates out of order, are warned of', () => {
  const nameless = read(counting(300).map((k) => `${300 - k},${wave(k)}`))
  expect(codesOf(nameless, { inputs: [2] })).toEqual(['rows-out-of-order'])
  const swapped = read(['date,x', ...counting(300).map((k) => `${iso((k + 100) % 300)},${wave(k)}`)])
  expect(warningsOf(swapped)).toMatchObject([{ message: expect.stringContaining('goes back on line 202') }])
})

it('a calendar with no leap days misses no row', () => {
  const lines = counting(1095).map((k) => `${1979 + Math.floor(k / 365)} ${1 + (k % 365)} ${wave(k)}`)
  const data = read(['Year #day x', ...lines])
  expect(codesOf(data)).toEqual([])
  expect(tableOf(train(data)).at(-1).time).toBe('1981-12-31')
})

it.each([
  ['times that were rounded', (k) => (0.0015 * k).toFixed(3), []],
  ['times that jitter', (k) => k + 0.4 * Math.sin(k * k), []],
  ['most rows missing', (k) => 2 * k - (k % 3 === 0 ? 1 : 0) + Math.floor(k / 50), ['missing-rows']],
])('with %s, the warnings are right', (_, timeAt, codes) => {
  expect(codesOf(read(['time,x', ...counting(300).map((k) => `${timeAt(k)},${wave(k)}`)]))).toEqual(codes)
})
