import { describe, expect, it } from 'vitest'
import { joinTables } from '../../src/core/data/file-settings'
import { readTables } from '../../src/core/data/read'
import { play } from '../../src/core/devices/device-model'
import { buildModel } from '../../src/core/devices/registry'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { minorLoopDrive } from '../../src/core/measurements/minor-loop-drive'
import { replayTable } from '../../src/core/fitting/replay'
import { findBestDrive } from '../../src/core/results/best-drive'
import { findWarnings } from '../../src/core/results/checks/checks'
import { readMeasurements } from '../../src/core/measurements/read-measurements'
import { reportDevice } from '../../src/core/results/device-report'
import { describeFindings } from '../../src/core/results/findings'
import { findBestRange } from '../../src/core/results/plausible-range'
import { gatherResults } from '../../src/core/results/summary'
import { resolveStudy } from '../../src/core/study/resolve'
import { accelerateThisFile } from '../accelerate'
import { medians, runStudy, small, tableOf } from '../core/run-study'
import { driveOf, tableFrom } from './recorder'
import { measure, paperDevice, ramps, respond, straight, uniform, withNoise } from './synthetic'

accelerateThisFile()

/** Many relays in parallel, one by one as Preisach defined them. They start down. */
function relays(drive, count = 1500) {
  const draw = uniform(5)
  const all = Array.from({ length: count }, (_, i) => ({
    centre: ((i * 0.618034) % 1) - 0.5,
    halfWidth: (0.5 * (draw() + draw()) ** 2) / 2,
    state: -1,
  }))
  return Float64Array.from(drive, (v) => {
    let total = 0
    for (const relay of all)
      total += relay.state =
        Math.abs(v - relay.centre) > relay.halfWidth ? Math.sign(v - relay.centre) : relay.state
    return total / count + 0.1 * v
  })
}

const major = ramps([-1.5, 1.5, -1.5, 1.5, -1.5], 0.03)
const reversals = minorLoopDrive([-1.5, 1.5])
const unseen = ramps([-1.5, 1.2, -0.6, 0.7, -0.1, 0.4, -1, 0.2, -0.3], 0.02)
const measured = (drive, device = relays, noise = 0.004) =>
  tableFrom({ v: drive, i: withNoise(device(drive), noise) })
const studyOf = (table, settings = {}, more = {}) =>
  resolveStudy(
    {
      task: { kind: 'capacity' },
      device: { kind: 'measured', file: 'a', model: 'auto', ...settings },
      ...more,
    },
    { device: table },
  )
const errorOn = ({ device }, table) => replayTable(device, table, {}).error

describe('a Preisach device, measured with reversal curves,', () => {
  const table = joinTables([[measured(major)], [measured(reversals)]])
  const study = studyOf(table)
  const model = buildModel(study.device)
  const after = (...corners) => play(model.start(), [-1.5, ...corners]).at(-1)

  it('is predicted on loops that it has not seen, about as well as it says', () => {
    const { model, evidence } = study.device
    const error = errorOn(study, measured(unseen))
    expect([model, evidence.isMajorLoopOnly, evidence.verdict]).toEqual(['preisach', false, undefined])
    expect(error).toBeLessThan(0.02)
    expect(Math.abs(Math.log2(evidence.heldOutError / error))).toBeLessThan(1)
    expect(errorOn(studyOf(table, { model: 'two-branch' }), measured(unseen))).toBeGreaterThan(0.2)
  })

  it('wipes out the minor loops that a wider sweep passes', () => {
    expect(after(1, -0.5, 0.6, -0.2, 0.3, -0.7, 0.1)).toBeCloseTo(after(1, -0.7, 0.1), 12)
    expect(after(1, -0.5, 0.6, -0.2, 0.6)).toBeCloseTo(after(1, -0.5, 0.6), 12)
    expect(Math.abs(after(1, -0.5, 0.1) - after(1, -0.2, 0.1))).toBeGreaterThan(0.1)
  })

  it('has congruent minor loops, whatever came before them', () => {
    const loopAfter = (...past) =>
      play(model.start(), [...past, 0.4, -0.3, ...ramps([-0.3, 0.4, -0.3], 0.05)]).slice(past.length + 2)
    const [fromBelow, fromAbove] = [loopAfter(-1.5), loopAfter(1.5, -0.3)]
    expect(fromAbove[0] - fromBelow[0]).toBeGreaterThan(0.1)
    fromBelow.forEach((value, k) => expect(fromAbove[k] - fromAbove[0]).toBeCloseTo(value - fromBelow[0], 12))
  })

  it.each([
    ['capacity', 'Csum', 0.15],
    ['memory', 'MCsum', 0.04],
  ])('gives back its %s', (kind, metric, tolerance) => {
    const shared = {
      task: { kind },
      input: { maskLength: 10, gain: 1.5, offset: 0 },
      readout: { noise: 0.01 },
      ...small,
      realisations: 1,
    }
    const fitted = medians({ ...shared, device: study.device })[metric]
    const { responseScale } = model.measurement
    const truth = tableFrom({ i: relays(driveOf(shared)) })
    const recorded = medians(
      { ...shared, device: { kind: 'recorded', file: 'a', scale: responseScale.halfRange } },
      { device: truth },
    )[metric]
    expect(recorded).toBeGreaterThan(5 * tolerance)
    expect(Math.abs(fitted - recorded)).toBeLessThan(tolerance)
  })

  it('says when an error comes from an unknown start', () => {
    const drive = ramps([1.5, 0, -1.5, 1.5], 0.03)
    const response = relays(drive)
    const notesOn = (columns) =>
      replayTable(study.device, tableFrom(columns), {})
        .warnings.map(({ message }) => message)
        .join()
    expect(notesOn({ v: drive.slice(50), i: response.slice(50) })).toContain('comes from the start')
    expect(notesOn({ v: drive, i: response })).toBe('')
  })

  it('needs no new fit once it is resolved', () =>
    expect(resolveStudy(JSON.parse(JSON.stringify(study)))).toEqual(study))
})

describe('the held-out error', () => {
  const evidenceOf = (reversalPoints) => {
    const drive = ramps([0.5, ...reversalPoints.flatMap((point) => [point, 0.5])], 0.02)
    return studyOf(measured(drive, (own) => relays(own, 600))).device.evidence
  }

  it('is not one of extrapolation when the widest cycles fall in one fold', () =>
    expect(evidenceOf([-0.8, 0.2, 0, -0.15, -0.79, 0.1, -0.1, -0.3]).heldOutError).toBeLessThan(0.1))

  it('comes with a caution when the cycles repeat a few loops', () => {
    const statementsOf = (points) => evidenceOf(points).statements.join()
    expect(statementsOf([-0.8, -0.8, -0.3, -0.3, 0, 0])).toContain('repeat only 3 different loops')
    expect(statementsOf([-0.8, -0.6, -0.3, -0.1, 0, 0.2])).not.toContain('repeat only')
  })
})

it('a loop that turns the other way is fitted as well, in any unit', () => {
  const device = (drive) => relays(drive).map((value, k) => 1e-6 * (2 * drive[k] - value))
  expect(errorOn(studyOf(measured(reversals, device, 4e-9)), measured(unseen, device, 4e-9))).toBeLessThan(
    0.02,
  )
})

it('a lone major loop is said to be one, and its scores have a range', () => {
  const data = { device: measured(major) }
  const sweep = [{ parameter: 'input.gain', values: [0.8, 1.4] }]
  const results = gatherResults(
    runStudy(
      studyOf(data.device, {}, { ...small, input: { maskLength: 10 }, readout: { noise: 0.004 }, sweep }),
      data,
    ),
  )
  expect(results.study.device).toMatchObject({ model: 'preisach', evidence: { isMajorLoopOnly: true } })
  expect(describeFindings(results).join()).toContain('are a guess')
  const best = findBestDrive(results)
  const [low, high] = findBestRange(results, new SeriesCache())
  expect([low <= best.spread.median, high >= best.spread.median, high - low > 0.05]).toEqual([
    true,
    true,
    true,
  ])
  for (const filling of [-1, 1])
    expect(errorOn(studyOf(data.device, { filling }), data.device)).toBeLessThan(0.015)
})

it('two branches that retrace a gradual loop have a range that reaches the Preisach model', () => {
  const table = measured(major)
  const [retraced, preisach] = [{ model: 'two-branch' }, {}].map((settings) => {
    const sweep = [{ parameter: 'input.gain', values: [1.4] }]
    const more = { ...small, input: { maskLength: 10 }, readout: { noise: 0.004 }, sweep }
    const results = gatherResults(runStudy(studyOf(table, settings, more), { device: table }))
    return { score: findBestDrive(results).spread.median, range: findBestRange(results, new SeriesCache()) }
  })
  expect(Math.abs(retraced.score - preisach.score)).toBeGreaterThan(0.2)
  for (const { score } of [retraced, preisach])
    expect([retraced.range[0] <= score, retraced.range[1] >= score]).toEqual([true, true])
})

it.each([
  ['curve', (drive) => drive.map(Math.tanh), /simpler than/],
  ['two-branch', (drive) => respond(paperDevice, drive).response, /Model: two branches/],
])('auto picks the %s where that is the device', (model, device, reason) => {
  const { device: fitted } = studyOf(measured(major, device))
  expect([fitted.model, fitted.evidence.statements[0]]).toEqual([model, expect.stringMatching(reason)])
})

it('a device that no model describes is said to be one, first and wherever a drive is recommended', () => {
  // Its state integrates the drive, as a memristor's does.
  const memristor = (drive, state = 0) => drive.map((v) => v * (1 + Math.sin((state += v / 25))))
  const data = { device: joinTables([[measured(major, memristor)], [measured(unseen, memristor)]]) }
  expect(reportDevice({ model: 'auto' }, data.device).verdict).toMatch(
    /^No model describes this device.*Record the device's responses directly/,
  )
  const scores = runStudy(
    studyOf(
      data.device,
      {},
      { ...small, input: { maskLength: 5 }, sweep: [{ parameter: 'input.gain', values: [1] }] },
    ),
    data,
  )
  expect(findWarnings({ study: scores.study })[0].code).toBe('no-model-fits')
  expect(replayTable(scores.study.device, measured(unseen), {}).warnings[0].message).toMatch(
    /^No model describes/,
  )
  expect(describeFindings(gatherResults(scores))[0]).toMatch(/^No model describes this device.*Best drive/)
})

it('a major loop that crosses itself casts doubt on a Preisach model, and a plain one does not', () => {
  const smallLobe = (drive) =>
    relays(drive).map(
      (value, k) =>
        value + (drive[k] > drive[k - 1] ? 0.25 : 0) * Math.exp(-(((drive[k] - 1.25) / 0.12) ** 2)),
    )
  const doubtsOf = (device) => reportDevice({ model: 'auto' }, measured(major, device)).doubts
  expect([doubtsOf(smallLobe), doubtsOf(relays)]).toEqual([[expect.stringContaining('crosses itself')], []])
})

describe('a lag', () => {
  const time = [1, 0.3, 0.1].flatMap((step) => Array.from(major, () => step))
  time.forEach((step, k) => (time[k] = (time[k - 1] ?? 0) + step))
  const drive = [...major, ...major, ...major]
  let felt = drive[0]
  const slow = drive.map(
    (v, k) => (felt += (v - felt) * (1 - Math.exp(-(time[k] - (time[k - 1] ?? 0)) / 0.8))),
  )
  const tableWith = (seen) =>
    tableFrom({ 'time (ms)': time, v: drive, i: withNoise(relays(seen, 300), 0.004) })

  it('is found from several rates, and only where there is one', () => {
    expect(studyOf(tableWith(slow)).device).toMatchObject({ lag: expect.closeTo(0.8, 0.8), timeUnit: 'ms' })
    expect(studyOf(tableWith(drive)).device.lag).toBeUndefined()
  })

  it('gives a wire the memory e^(−2Δt/τ) of a low-pass filter', () => {
    const device = { kind: 'measured', model: 'curve', curve: { drive: [-1, 1], response: [-1, 1] }, lag: 2 }
    const draft = (stepDuration) => ({
      task: { kind: 'memory' },
      device,
      input: { mask: [[1]], stepDuration },
      split: { train: 4000, test: 20_000 },
      realisations: 1,
    })
    expect(medians(draft(1)).MCsum).toBeCloseTo(Math.exp(-1), 1.5)
    expect(medians(draft(undefined)).MCsum).toBeLessThan(0.005)
    expect(
      findWarnings({ study: resolveStudy({ ...draft(1), device: {} }) }).map(({ code }) => code),
    ).toEqual(['step-duration-unused'])
  })
})

it('the baseline without hysteresis is the mean of the two sides of the loop', () => {
  const of = (device) =>
    medians({
      task: { kind: 'capacity' },
      input: { maskLength: 8 },
      ...small,
      baselines: ['no-hysteresis'],
      device,
    })
  const thresholds = { thresholdLow: -9, thresholdHigh: 9 }
  const mean = of({ kind: 'polynomial', branch1: [0, 1, 0.2], branch2: [0, 1, 0.2] })
  expect(
    of({ kind: 'polynomial', branch1: [1, 1, 0.4], branch2: [-1, 1, 0], ...thresholds })[
      'no-hysteresis:Csum'
    ],
  ).toBeCloseTo(mean.Csum, 8)
  const memory = medians({
    task: { kind: 'memory' },
    input: { maskLength: 8 },
    ...small,
    baselines: ['no-hysteresis'],
    device: { kind: 'preisach' },
  })
  expect([memory.MCsum > 0.1, memory['no-hysteresis:MCsum'] < 0.01]).toEqual([true, true])
})

describe('files as they are saved:', () => {
  const relay = straight(0.3, 0.5, 0.3, -0.5, -0.45, 0.45)
  const rowsOf = (...columns) =>
    Array.from(columns[0], (_, k) => columns.map((values) => values[k]).join()).join('\n')
  const read = (text) => joinTables([readTables(Buffer.from(text), 'a.csv', {}, true)])
  const cycle = ramps([-1, 1, -1], 0.02)
  const jittered = [-0.1, 0, 0.1].map((shift) => measure({ ...relay, high: 0.45 + shift }, cycle, 0.002))

  it.each([
    ['side by side', `V1,I1,V2,I2,V3,I3\n${rowsOf(...jittered.flatMap((response) => [cycle, response]))}`],
    ['in separate tables', jittered.map((response) => `V,I\n${rowsOf(cycle, response)}`).join('\n\n')],
  ])('cycles %s are all used', (_, text) => {
    const { loop, notes, verdict } = reportDevice({ model: 'auto' }, read(text))
    expect([loop.thresholdHigh, loop.thresholdSpread, verdict]).toEqual([
      expect.closeTo(0.45, 1.5),
      expect.closeTo(0.07, 1.5),
      undefined,
    ])
    expect(notes.join()).toContain('3 tables or groups')
  })

  it('an edited fit does not claim the held-out error of the unedited one', () => {
    const table = read(`V,I\n${rowsOf(cycle, jittered[1])}`)
    const [plain, edited] = [{}, { thresholdHigh: 0.7 }].map((edit) => studyOf(table, edit).device.evidence)
    expect([plain.heldOutError, edited.heldOutError]).toEqual([expect.any(Number), undefined])
    expect(edited.statements).toEqual([...plain.statements, 'Those errors are from before your edits.'])
  })

  it('files in units of another kind are refused, and files with other names are not', () => {
    const fit = (...headers) => {
      const files = headers.map((header, f) => Buffer.from(`${header}\n${rowsOf(cycle, jittered[f])}`))
      return reportDevice(
        { model: 'auto' },
        joinTables(files.map((bytes, f) => readTables(bytes, `${f}.csv`, {}, true))),
      )
    }
    expect(() => fit('U (V),I (mA)', 'U (V),I (V)')).toThrow('1.csv has "I (V)" in "V", which cannot')
    expect(fit('U (run1),I (µA)', 'U (run2),I (uA)').settings.model).toBe('two-branch')
  })

  it('reversal curves with only their rising parts start from saturation, and rows with no response set the history', () => {
    const curves = Array.from({ length: 20 }, (_, c) => ramps([1.35 - 0.15 * c, 1.5 - 0.03 * c], 0.03))
    const played = [1.5, ...curves.flatMap((curve) => [1.5, ...curve])]
    const responses = relays(played)
    const isSaturation = (k) => played[k] === 1.5 && (k < 2 || played[k + 1] < 1.5)
    const rows = played.map((v, k) => `${v},${isSaturation(k) ? '' : responses[k]}`)
    for (const kept of [rows, rows.filter((row) => !row.endsWith(','))])
      expect(errorOn(studyOf(read(['H,M', ...kept].join('\n'))), measured(unseen))).toBeLessThan(0.04)
  })

  it('a coarsely sampled relay keeps its two branches', () => {
    const drive = Float64Array.from({ length: 73 }, (_, k) => Math.sin((Math.PI * k) / 12 + 0.02))
    const { settings, loop } = reportDevice(
      { model: 'auto' },
      tableOf({ v: drive, i: measure(relay, drive, 0) }),
    )
    expect(settings.model).toBe('two-branch')
    expect(loop.lines).toMatchObject({
      a1: expect.closeTo(0.3),
      b1: expect.closeTo(0.5),
      a2: expect.closeTo(0.3),
      b2: expect.closeTo(-0.5),
    })
    // The readings on either side of the jump are at 0.28 and 0.52.
    expect([-loop.thresholdLow, loop.thresholdHigh]).toEqual([expect.closeTo(0.4, 1), expect.closeTo(0.4, 1)])
  })

  it('a forming cycle is set aside and named, and minor loops after a major one are not', () => {
    const [forming, later] = [
      ramps([0, 3, -1.2, 0], 0.1),
      ramps([0, 1.5, -1.2, 1.5, -1.2, 1.5, -1.2, 0], 0.1),
    ]
    const cell = (high) => ({
      branch1: (v) => Math.min(v / 2, 0.3),
      branch2: (v) => v / 100,
      low: -0.85,
      high,
    })
    const table = tableOf({
      v: [...forming, ...later],
      i: [...measure(cell(2.65), forming, 0), ...measure(cell(0.95), later, 0)],
    })
    const { loop, notes, verdict, driveRange } = reportDevice({ model: 'auto' }, table)
    expect([loop.thresholdLow, loop.thresholdHigh, driveRange[1], verdict]).toEqual([
      expect.closeTo(-0.85),
      expect.closeTo(0.95),
      expect.closeTo(1.5),
      undefined,
    ])
    expect(notes.join()).toContain('forming cycle')
    // Outliers in that cycle do not move its end.
    const spiked = table.values[1].map((i, k) => ([8, 16, 60].includes(k) ? i + 0.2 : i))
    const [clean, mended] = [table, tableOf({ v: table.values[0], i: spiked })].map((own) =>
      readMeasurements({ model: 'auto' }, own),
    )
    expect(mended.findings.find(({ code }) => code === 'outliers').count).toBe(3)
    expect(mended.traces).toEqual(clean.traces)
    expect(
      reportDevice(
        { model: 'preisach' },
        measured(ramps([-1.5, 1.5, -0.8, 0.8, -0.8, 0.8, -0.8, 0.8, -0.8], 0.04)),
      ).notes,
    ).toEqual([])
  })

  it('a butterfly keeps its sign, whatever its column is called', () => {
    const drive = ramps([0, 1, -1, 1, -1, 0], 0.05)
    const y = drive.map((v, k) => 0.2 * (v - (v > drive[k - 1] ? 0.08 : -0.08)) ** 2)
    expect(reportDevice({ model: 'auto' }, tableOf({ v: drive, y })).settings.magnitude).toBe(false)
  })
})
