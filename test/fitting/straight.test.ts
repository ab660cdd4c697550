import { describe, expect, test } from 'vitest'
import { curveAt } from '../../src/core/devices/curve'
import { listSpreads, summarise } from '../../src/core/results/summary'
import { runStudy } from '../core/run-study'
import { deviation, expectNear, fitSweep } from './expectations'
import { measure, paperDevice, respond, straight, triangle, withNoise } from './synthetic'

const drive = triangle(5)

describe.each([
  ['the default device, with no jump at its low threshold', [0.6, 0.1, 0.5, 0, -1, 1]],
  ['its mirror image, with no jump at its high threshold', [0.5, 0, 0.6, -0.1, -1, 1]],
  ['a pinched loop', [1, 0, 0.2, 0, -0.7, 1.3]],
  ['an open loop', [0.3, 0.5, 0.3, -0.5, -0.5, 0.9]],
  ['a loop of the opposite rotation', [0.3, -0.5, 0.4, 0.5, -1.2, 0.3]],
  ['a narrow relay', [0, 1, 0, 0, 0.11, 0.21]],
] as const)('%s', (_, [a1, b1, a2, b2, low, high]) => {
  test.each([1, 2, 3])('gives back its parameters with noise seed %i', (seed) => {
    const fit = fitSweep(drive, measure(straight(a1, b1, a2, b2, low, high), drive, 0.01, seed))
    for (const [name, value] of Object.entries({ a1, b1, a2, b2 })) expectNear(fit.lines[name], value, 0.003)
    for (const model of [fit, fit.lines]) {
      expectNear(model.thresholdLow, low, 0.03)
      expectNear(model.thresholdHigh, high, 0.03)
    }
    // Also where a branch is never seen.
    for (const v of [-2, -1, 0, 1, 2]) {
      expectNear(curveAt(fit.branch1, v), a1 * v + b1, 0.006)
      expectNear(curveAt(fit.branch2, v), a2 * v + b2, 0.006)
    }
    expect([fit.cycles, fit.loop.drive.length]).toEqual([5, drive.length])
    expect(fit.codes).toContain('thresholds')
    expect(fit.thresholdSpread).toBeLessThan(0.01)
  })
})

test('the fit error of the right model is the noise over the spread of the response', () => {
  const response = measure(paperDevice, drive, 0.02)
  expectNear(fitSweep(drive, response).fitError, 0.02 / deviation([...response]), 0.002)
})

test('the recovered default device has the true one’s capacities, within their spread over masks', () => {
  const { a1, b1, a2, b2, thresholdLow, thresholdHigh } = fitSweep(
    drive,
    measure(paperDevice, drive, 0.01),
  ).lines
  const capacities = (device: object) =>
    listSpreads(
      summarise(
        runStudy({ task: { kind: 'capacity' }, device: { kind: 'two-branch', ...device }, realisations: 40 }),
      ),
    )[0]
  const recovered = capacities({ a1, b1, a2, b2, thresholdLow, thresholdHigh })
  capacities({}).forEach(({ median, q25, q75 }, m) => {
    // C₁ is 1 for every mask, so it has no spread to compare with.
    expectNear(recovered[m].median, median, Math.max(q75 - q25, 1e-6))
  })
})

test('threshold jitter comes back cycle by cycle, and does not bias the lines', () => {
  const long = triangle(30)
  const { response, used } = respond(straight(1, 0.3, 0.4, -0.2, -1.5, 1), long, { jitter: 0.08 })
  const fit = fitSweep(long, withNoise(response, 0.005))
  for (const side of ['low', 'high'] as const) {
    expect(fit.thresholdsByCycle[side]).toHaveLength(30)
    used[side].forEach((threshold, c) => expectNear(fit.thresholdsByCycle[side][c], threshold, 0.0101))
  }
  expectNear(fit.thresholdSpread, Math.hypot(deviation(used.low), deviation(used.high)) / Math.SQRT2, 0.003)
  expectNear(fit.lines.a1, 1, 0.001)
  expectNear(fit.lines.a2, 0.4, 0.001)
})

test('a threshold with no jump adds nothing to the spread', () => {
  const long = triangle(30)
  const { response, used } = respond(paperDevice, long, { jitter: 0.05 })
  const fit = fitSweep(long, withNoise(response, 0.02))
  expect(fit.thresholdsByCycle.low).toEqual([])
  expectNear(fit.thresholdSpread, deviation(used.high), 0.003)
  expect(fit.findings).toContainEqual({ code: 'faint-switch', side: 'low' })
})

test('one cycle gives no spread', () => {
  const fit = fitSweep(triangle(1), measure(paperDevice, triangle(1), 0.01))
  expect(fit.cycles).toBe(1)
  expect(fit.thresholdSpread).toBeUndefined()
})

test('a start on the unexpected branch is found, and in a single cycle is warned of', () => {
  const fitOf = (sweep: Float64Array) =>
    fitSweep(sweep, withNoise(respond(paperDevice, sweep, { start: 1 }).response, 0.01))
  const repeated = fitOf(drive)
  expect(repeated.fitError).toBeLessThan(0.02)
  expectNear(repeated.lines.b2, 0, 0.003)
  expect(repeated.codes).not.toContain('switch-at-start')
  expect(fitOf(triangle(1)).codes).toContain('switch-at-start')
})
