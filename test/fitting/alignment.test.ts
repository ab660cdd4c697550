import { describe, expect, it } from 'vitest'
import { runningSums } from '../../src/core/base'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { findWarnings } from '../../src/core/results/checks/checks'
import { describeFindings } from '../../src/core/results/findings'
import { gatherResults } from '../../src/core/results/summary'
import { resolveStudy } from '../../src/core/study/resolve'
import { medians, runStudy } from '../core/run-study'
import { driveOf, paperResponse, record, tableFrom } from './recorder'

const studyOf = (kind, more = {}) => ({
  task: { kind },
  input: { maskLength: 10 },
  split: { buffer: 30, train: 700, test: 340 },
  realisations: 1,
  ...more,
})
const HEADLINES = { capacity: 'Csum', memory: 'MCsum', lorenz: 'nrmse:z', 'mackey-glass': 'nrmse:x' }

function recorded(
  draft,
  scope = {},
  { hasDrive = false, respond = paperResponse, from = draft, ...settings } = {},
) {
  const drive = driveOf(from)
  const columns = { ...(hasDrive && { CH1: record(drive, scope, 1) }), CH2: record(respond(drive), scope) }
  return [
    { ...draft, device: { kind: 'recorded', file: 'a', responses: ['CH2'], ...settings } },
    { device: tableFrom(columns) },
  ]
}

const warningsOf = (draft, data) =>
  findWarnings({ study: resolveStudy(draft, data), series: new SeriesCache(data) }).map(
    ({ message }) => message,
  )

describe('a recording scores as the simulation of the same device does', () => {
  it.each([
    ['memory', { early: 1 }, {}],
    ['memory', { early: 148, rate: 4, late: 900 }, { hasDrive: true }],
    ['memory', { rate: 4.004 }, { rowsPerStep: 4 }],
    ['capacity', { rate: 2.5 }, {}],
    ['capacity', { rate: 1.001, early: 5 }, { hasDrive: true }],
    ['capacity', { rate: 1.37, early: 3000 }, { hasDrive: true }],
    ['capacity', { rate: 5, early: 17 }, { rowsPerStep: 4 }],
    ['capacity', { rate: 6.3, early: 40, wander: 9 }, { hasDrive: true }],
    ['capacity', { gain: -0.02, offset: 5 }, {}],
    ['lorenz', { early: 30, late: 100 }, {}],
    ['mackey-glass', { early: 613, rate: 3.0007, late: 20 }, {}],
  ])('%s, recorded with %j and read with %j', (kind, scope, settings) => {
    const [draft, data] = recorded(studyOf(kind), scope, settings)
    const study = resolveStudy(draft, data)
    expect(study.device.alignment.column).toBe(settings.hasDrive ? 'CH1' : 'CH2')
    expect(study.device.start + (study.device.drift?.[0] ?? 0)).toBeCloseTo(scope.early ?? 0, 0)
    expect(medians(study, data)[HEADLINES[kind]]).toBeCloseTo(medians(studyOf(kind))[HEADLINES[kind]], 3)
    expect(findWarnings({ study, series: new SeriesCache(data) })).toEqual([])
    expect(resolveStudy(study, data)).toEqual(study)
  })
})

it('a resistor recorded one row early has no memory, unless the user insists, and is then warned', () => {
  const resistor = (settings) => recorded(studyOf('memory'), { early: 1 }, { respond: (v) => v, ...settings })
  expect(medians(...resistor()).MCsum).toBeLessThan(0.02)
  const overruled = resistor({ start: 0, rowsPerStep: 1 })
  expect(medians(...overruled).MCsum).toBeGreaterThan(0.99)
  expect(warningsOf(...overruled)).toEqual([expect.stringContaining('better at a lag of 1 row.')])
  expect(
    warningsOf(...recorded(studyOf('memory'), { early: 2, rate: 8 }, { start: 0, rowsPerStep: 8 })),
  ).toEqual([expect.stringContaining('edges of the steps lie up to 2 rows')])
})

it.each([
  ['noise as large as the signal', { noise: 0.4, rate: 3, early: 77 }, {}],
  ['a device that answers both signs alike', { rate: 2, early: 77 }, { respond: (v) => v.map((x) => x * x) }],
  ['a relay', { rate: 2, early: 77 }, { respond: (v) => v.map((x) => +(x > 0.3)) }],
  ['a slow device, from its onset', { rate: 10, early: 77, smoothing: 0.8 }, {}],
])('the lag is found for %s', (_, scope, settings) => {
  const { device } = resolveStudy(...recorded(studyOf('capacity'), scope, settings))
  expect(device).toMatchObject({ start: 77, rowsPerStep: scope.rate })
})

it('the lag, the rate and the match are reported', () => {
  const findings = describeFindings(
    gatherResults(runStudy(...recorded(studyOf('memory'), { early: 9, rate: 2.5 }, { hasDrive: true }))),
  )
  expect(findings[1]).toMatch(
    /^Aligned by "CH1": a lag of 9 rows, and 2.5 rows per step. It matches the drive by 1.000 of 1, and at the next best lag by 0.[0-4]/,
  )
})

it.each(['capacity', 'lorenz'])('a %s recording of another seed is refused', (kind) => {
  expect(() => resolveStudy(...recorded(studyOf(kind), {}, { from: studyOf(kind, { seed: 2 }) }))).toThrow(
    /does not answer this study's drive.*another seed/,
  )
})

it('so is one of another seed with the same mask', () => {
  const input = { mask: [[0.9, -0.3, 0.5, -1, 0.2, 0.7]] }
  const from = studyOf('capacity', { input, seed: 2 })
  expect(() => resolveStudy(...recorded(studyOf('capacity', { input }), { rate: 2 }, { from }))).toThrow(
    /does not answer/,
  )
})

it('a recording that ends early is refused with a test length that it covers', () => {
  const [draft, { device }] = recorded(studyOf('memory'), { early: 25 })
  const data = { device: tableFrom({ CH2: device.values[0].subarray(0, -25) }) }
  expect(() => resolveStudy(draft, data)).toThrow(/after the 25 before it starts.*split.test to 337/)
  expect(resolveStudy({ ...draft, split: { ...draft.split, test: 337 } }, data).device.start).toBe(25)
})

it('a recording that begins within the buffer loses nothing', () => {
  const [draft, { device }] = recorded(studyOf('memory'))
  const data = { device: tableFrom({ CH2: device.values[0].subarray(13) }) }
  expect(medians(draft, data).MCsum).toBeCloseTo(medians(studyOf('memory')).MCsum, 3)
})

it('a recording through another mask is scored as it lies, with a warning', () => {
  const from = studyOf('capacity', {
    input: { mask: [[0.9, -0.3, 0.5, -1, 0.2, 0.7, -0.6, 0.8, 0.1, -0.75]] },
  })
  const made = recorded(studyOf('capacity'), {}, { from })
  expect(medians(...made).Csum).toBeCloseTo(medians(from).Csum, 3)
  expect(warningsOf(...made)).toEqual([expect.stringContaining('another mask')])
})

it('a generator that loops, and a drive that has not settled, are warned of', () => {
  const looped = (drive) => drive.map((_, j) => drive[j % 8192])
  expect(warningsOf(...recorded(studyOf('capacity'), {}, { respond: looped }))).toEqual([
    expect.stringMatching(/From about sample [78]\d\d.*looped/),
  ])
  const slow = (settlingRows) =>
    recorded(studyOf('memory'), { rate: 8, smoothing: 0.4 }, { hasDrive: true, settlingRows })
  expect(warningsOf(...slow(0))).toEqual([expect.stringContaining('has not settled')])
  expect(warningsOf(...slow(4))).toEqual([])
})

describe('a state matrix', () => {
  const draft = {
    ...studyOf('memory', { input: { mask: [[1]], gain: 1 } }),
    device: { kind: 'recorded', file: 'a', responses: ['a', 'b'] },
  }
  const u = driveOf({ ...draft, device: {} })

  it('that may have started a row early is warned of, and moved back only when told', () => {
    const data = { device: tableFrom({ a: [0, ...u], b: [0, ...u.map((v) => v ** 3)] }) }
    expect(medians(draft, data).MCsum).toBeCloseTo(1, 5)
    expect(warningsOf(draft, data)).toEqual([expect.stringContaining('Set device.start to 1')])
    expect(medians({ ...draft, device: { ...draft.device, start: 1 } }, data).MCsum).toBeLessThan(0.02)
  })

  it('keeps a delay that is its own', () => {
    const data = { device: tableFrom({ a: [0, ...u], b: [...u.map(Math.tanh), 0] }) }
    expect(medians(draft, data).MCsum).toBeCloseTo(1, 1)
    expect(warningsOf(draft, data)).toEqual([])
  })
})

describe('a recording with uneven times', () => {
  const draft = studyOf('memory')
  const responses = paperResponse(driveOf(draft))
  const simulated = () => medians(draft).MCsum
  const jitter = (k) => (k * 0.618034) % 1
  /** A step lasts 1, and the recorder starts 20 before the first. */
  function sampledAt(gapAfter) {
    const times = [-20]
    while (times.at(-1) < responses.length + 5) times.push(times.at(-1) + gapAfter(times.length))
    return tableFrom({ 'Time (s)': times, out: times.map((time) => responses[Math.floor(time)] ?? 0) })
  }
  const recording = { ...draft, device: { kind: 'recorded', file: 'a', responses: ['out'] } }

  it.each([
    ['jitters', (k) => 0.05 + 0.4 * jitter(k)],
    ['halves its rate', (k) => (k < 30_000 ? 0.17 : 0.34)],
    ['reads in bursts', (k) => (k % 5 === 0 ? 0.45 : 0.06)],
  ])('scores as the simulation does, if the recorder %s', (_, gapAfter) => {
    const data = { device: sampledAt(gapAfter) }
    const study = resolveStudy(recording, data)
    expect(study.device.time).toBe('Time (s)')
    expect(resolveStudy(study, data)).toEqual(study)
    expect(medians(recording, data).MCsum).toBeCloseTo(simulated(), 2)
    expect(warningsOf(recording, data)).toEqual([])
  })

  it('is warned of if steps went unread', () => {
    const data = { device: sampledAt((k) => (k % 4000 === 0 ? 6 : 0.2 + 0.1 * jitter(k))) }
    expect(warningsOf(recording, data)).toContainEqual(
      expect.stringMatching(/took no reading during \d\d of/),
    )
  })

  it('goes by its rows if each is a step, however long that lasted', () => {
    const data = {
      device: tableFrom({
        'Time (s)': runningSums(responses.map((y) => 1 + y * y)).subarray(1),
        out: responses,
      }),
    }
    expect(resolveStudy(recording, data).device).toMatchObject({ start: 0, rowsPerStep: 1 })
    expect(resolveStudy(recording, data).device.time).toBeUndefined()
  })
})
