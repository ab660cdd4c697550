import { describe, expect, it } from 'vitest'
import { devices } from '../../bench/lab/devices.mjs'
import { extentOf } from '../../src/core/base'
import { joinTables } from '../../src/core/data/file-settings'
import { curveAt } from '../../src/core/devices/curve'
import { planHoldOut } from '../../src/core/fitting/hold-out'
import { fitMeasured } from '../../src/core/fitting/measured-device'
import { inWords } from '../../src/core/fitting/sentences/findings'
import { interpretTable } from '../../src/core/measurements/likely-use'
import { findOutliers } from '../../src/core/measurements/outliers'
import { markSteps } from '../../src/core/measurements/steps'
import { tableOf } from '../core/run-study'
import { fitFiles, randomSteps } from './fit'
import { measure, normal, ramps, respond, straight, withNoise } from './synthetic'

const gradual = devices.preisach(() => 1)
/** After a history that the file does not tell. */
const measureGradual = (drive, history = [1, -1]) =>
  withNoise(gradual(Float64Array.of(...history, ...drive)).slice(history.length), 0.002)
const relay = straight(0.3, 0.5, 0.1, -0.5, -0.43, 0.57)
const major = ramps([1, -1, 1, -1, 1], 0.02)

describe('steps', () => {
  const steps = randomSteps(400)
  const probe = Float64Array.of(...major, ...steps, ...steps)

  it('are told from the sweeps before them, from a sawtooth, and from the noise on a sweep', () => {
    const marks = markSteps({ drive: probe })
    expect(extentOf(marks.subarray(0, major.length))).toEqual([0, 0])
    expect(extentOf(marks.subarray(major.length + 5))).toEqual([1, 1])
    const held = Float64Array.from({ length: 2000 }, (_, k) => steps[Math.floor(k / 10)])
    expect(markSteps({ drive: held })).not.toContain(0)
    for (const drive of [probe.map((_, k) => k % 30), withNoise(major, 0.03)])
      expect(markSteps({ drive })).not.toContain(1)
  })

  it('are what is held out, and each with its repeat', () => {
    const { unit, folds } = planHoldOut([{ file: 0, drive: probe, response: probe }], [-1, 1])
    const [first, second] = [10, 410].map((from) => folds[0].slice(major.length + from).slice(0, 390))
    expect([unit, extentOf(folds[0].subarray(0, major.length))]).toEqual(['steps', [-1, -1]])
    expect(new Set(first)).toEqual(new Set([0, 1, 2, 3]))
    expect(second).toEqual(first)
  })

  it('alone give the thresholds and the branches of a switch', () => {
    const v = randomSteps(1500)
    const { chosen, device } = fitFiles([{ v, i: measure(relay, v, 0.005) }])
    expect(chosen).toBe('two-branch')
    expect([device.thresholdLow, device.thresholdHigh]).toEqual(
      [-0.43, 0.57].map((x) => expect.closeTo(x, 2)),
    )
    expect([curveAt(device.branch1, 0.2), curveAt(device.branch2, 0.2)]).toEqual(
      [0.56, -0.48].map((y) => expect.closeTo(y, 2)),
    )
  })

  it('of a gradual device predict its sweeps, and are opened as a loop', () => {
    const v = randomSteps(1500)
    const fit = fitFiles([{ v, i: measureGradual(v) }])
    expect([fit.chosen, fit.device.evidence.isMajorLoopOnly]).toEqual(['preisach', false])
    expect(fit.errorOn({ v: major, i: measureGradual(major) })).toBeLessThan(0.01)
    expect(interpretTable(tableOf({ 'Voltage (V)': v, 'Current (A)': measureGradual(v) })).use).toBe('loop')
  })

  it('with a response that does not follow them are refused', () => {
    expect(() => fitFiles([{ v: steps, i: randomSteps(400, 2) }])).toThrow('does not follow the drive')
  })
})

it('pulses to two levels are fitted, with a warning that the rest is a guess', () => {
  const v = Float64Array.from({ length: 600 }, (_, k) => (k % 6 > 1 ? 0 : k % 36 < 18 ? 1 : -1))
  const fit = fitFiles([{ v, i: measure(relay, v, 0.005) }])
  expect(fit.errors[fit.chosen]).toBeLessThan(0.02)
  expect(fit.findings).toContainEqual({ code: 'sparse-levels', gap: 0.5 })
})

it('a drive that wanders, and hundreds of coarse cycles, are fitted to their noise', () => {
  const draw = normal(3)
  let place = 0
  const walk = Float64Array.from({ length: 2000 }, () => Math.sin((place += 0.05 * draw())))
  const endurance = Float64Array.from({ length: 12_000 }, (_, k) => Math.cos(k / 6.1))
  for (const v of [walk, endurance])
    expect(fitFiles([{ v, i: measureGradual(v) }]).errors.preisach).toBeLessThan(0.03)
})

it.each([
  ['from a peak to the middle', [1, -1, 1, -1, 0], [1]],
  ['from the middle of a cycle to the same', [0, 1, -1, 1, -1, 0], [1, -1]],
  ['from the middle, falling, to a peak', [0, -1, 1, -1, 1], [1]],
  ['from an unknown minor loop', [0, 1, -1, 1, -1, 0], [1, -0.3, 0.1]],
])('a clean loop %s is described', (_, corners, history) => {
  const v = ramps(corners, 0.02)
  const fit = fitFiles([{ v, i: measureGradual(v, history) }])
  expect([fit.chosen, fit.device.evidence.verdict]).toEqual(['preisach', undefined])
  expect(fit.errors.preisach).toBeLessThan(0.01)
})

describe('an outlier', () => {
  const clean = measureGradual(major)

  it('is set aside for every model, and named', () => {
    const spiked = clean.with(130, 4).with(400, -9)
    const [own, usual] = [spiked, clean].map((i) => fitFiles([{ v: major, i }]))
    for (const [model, error] of Object.entries(usual.errors))
      expect(Math.abs(own.errors[model] - error), model).toBeLessThan(0.01)
    expect(inWords(own.findings.find(({ code }) => code === 'outliers')).message).toBe(
      '2 readings were set aside as outliers: number 131 (drive −0.4) and number 401 (drive 1).',
    )
  })

  it('is found among steps too, and a response to a pulse is none', () => {
    const drive = randomSteps(1000)
    expect(findOutliers({ drive, response: measureGradual(drive).with(77, 4) })).toEqual([77])
    expect(findOutliers({ drive: major.with(150, 0.9), response: clean.with(150, 4) })).toEqual([])
  })
})

describe('two records of a switch', () => {
  const v = ramps([0, 1, -1, 1, 0], 0.05)
  const run = (seed) => ({ v, i: withNoise(respond(relay, v).response, 0.005, seed) })
  const fitTables = (...runs) => fitMeasured({ model: 'auto' }, joinTables([runs.map(tableOf)]))
  const found = ({ findings }, wanted) => findings.find(({ code }) => code === wanted)

  it('are each played from their own start', () => {
    const fit = fitTables(run(1), run(2))
    expect([found(fit, 'cycles').count, found(fit, 'thresholds').spread]).toEqual([2, 0])
    expect(found(fit, 'fit-error').error).toBeLessThan(0.015)
  })

  it('count once if one is a copy, in a table of its own or straight after the first', () => {
    const [once, { i }] = [fitTables(run(1)), run(1)]
    const pasted = (times) => ({
      v: Array(times)
        .fill([...v])
        .flat(),
      i: Array(times)
        .fill([...i])
        .flat(),
    })
    for (const fit of [fitTables(run(1), run(1)), fitTables(pasted(2)), fitTables(pasted(3))]) {
      expect(found(fit, 'duplicate-records').copies).toHaveLength(1)
      expect([found(fit, 'held-out'), fit.noise]).toEqual([found(once, 'held-out'), once.noise])
    }
  })
})

it('a response that never varies is refused in one line, though no column was named', () => {
  const table = tableOf({ 'Voltage (V)': major, 'Current (A)': major.map(() => 0) })
  expect(() => fitMeasured({ model: 'auto' }, table)).toThrow(
    /^device\.response: The response does not vary\.[^\n]*$/,
  )
})
