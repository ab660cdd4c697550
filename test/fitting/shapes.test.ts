import { expect, test } from 'vitest'
import { curveAt } from '../../src/core/devices/curve'
import { findOutliers } from '../../src/core/measurements/outliers'
import { readMeasurements } from '../../src/core/measurements/read-measurements'
import { tableOf } from '../core/run-study'
import { deviation, expectNear, fitSweep } from './expectations'
import {
  magnet,
  measure,
  memristor,
  normal,
  paperDevice,
  ramps,
  respond,
  triangle,
  withNoise,
} from './synthetic'

const drive = triangle(4)

function readSigned(v, i, settings = {}) {
  const { magnitude, traces } = readMeasurements(
    { drive: 'v', response: 'i', ...settings },
    tableOf({ v, i }),
  )
  return { magnitude, response: traces[0].response }
}

test('a compliance plateau is part of branch 1', () => {
  const device = memristor(0.4)
  const fit = fitSweep(drive, measure(device, drive, 0.005))
  expectNear(fit.thresholdLow, device.low, 0.011)
  expectNear(fit.thresholdHigh, device.high, 0.011)
  for (const v of [-1.3, 0, 0.3, 0.5, 2]) expectNear(curveAt(fit.branch1, v), device.branch1(v), 0.005)
  for (const v of [-2, 0, 0.9]) expectNear(curveAt(fit.branch2, v), device.branch2(v), 0.005)
  expect(fit.codes).toEqual(['cycles', 'thresholds', 'fit-error'])
})

test('a jittering memristor, stored as magnitude, keeps a lobe sixty times smaller than the other', () => {
  const [long, draw] = [triangle(12), normal(3)]
  const { response, used } = respond(memristor(0.02), long, { jitter: 0.1 })
  const stored = response.map((current) => Math.abs(current * (1 + 0.02 * draw())))
  const signed = readSigned(long, stored)
  const fit = fitSweep(long, signed.response)
  expect(signed.magnitude).toBe(true)
  used.high.forEach((threshold, c) => expectNear(fit.thresholdsByCycle.high[c], threshold, 0.0101))
  expectNear(fit.thresholdSpread, Math.hypot(deviation(used.low), deviation(used.high)) / Math.SQRT2, 0.003)
  expectNear(curveAt(fit.branch1, -1.25), -1.25, 0.02)
  expectNear(curveAt(fit.branch1, 1), 0.02, 0.001)
})

test('the sign of an open loop is restored at its zero, not at zero drive', () => {
  const signed = respond(paperDevice, drive).response
  const fit = readSigned(drive, signed.map(Math.abs))
  signed.forEach((value, i) => expectNear(fit.response[i], value, 1e-12))
})

test('a positive response is not taken for a magnitude, and the user can overrule either guess', () => {
  const raised = measure(paperDevice, drive, 0.01).map((value) => value + 1.1)
  expect(readSigned(drive, raised).magnitude).toBe(false)
  expect(readSigned(drive, raised, { magnitude: true }).response[300]).toBe(-raised[300])
  const folded = measure(memristor(), drive, 0.01).map(Math.abs)
  expect(readSigned(drive, folded, { magnitude: false }).response).toEqual(folded)
})

test('a dip that stops short of zero is not taken for a magnitude', () => {
  const valley = drive.map((v) => 0.3 + v * v)
  expect(readSigned(drive, withNoise(valley, 0.005)).magnitude).toBe(false)
})

test('a single sweep that sets a device, and never resets it, is warned of', () => {
  const sweep = ramps([0, 2, 0])
  expect(fitSweep(sweep, measure(memristor(0.4), sweep, 0.001)).codes).toContain('may-not-reset')
})

test('a capacitive loop, which closes only at the turns, is warned of', () => {
  const charging = drive.map((v, i) => v + 0.3 * Math.sign(i > 0 ? v - drive[i - 1] : 1))
  expect(fitSweep(drive, withNoise(charging, 0.005)).codes).toContain('threshold-at-end')
})

test('a one-sided loop', () => {
  const sweep = ramps([0, 3, 0, 3, 0])
  const { magnitude, response } = readSigned(
    sweep,
    measure({ ...memristor(1.5), low: 0.61, high: 2.21 }, sweep, 0.005),
  )
  const fit = fitSweep(sweep, response)
  expect([fit.driveRange, fit.cycles, magnitude]).toEqual([[0, 3], 2, false])
  expectNear(fit.thresholdLow, 0.61, 0.011)
  expectNear(fit.thresholdHigh, 2.21, 0.011)
})

test.each([1, -1])('a gradual loop of rotation %i is followed, and called gradual', (sense) => {
  const response = magnet(drive).response.map((value) => sense * value)
  const fit = fitSweep(drive, withNoise(response, 0.005))
  // Between the coercive drive and three widths of the transition beyond it.
  expectNear(fit.thresholdHigh, 0.95, 0.45)
  expectNear(fit.thresholdLow, -fit.thresholdHigh, 0.01)
  for (const v of [-0.5, 0, 0.5]) {
    expectNear(curveAt(fit.branch1, v), sense * Math.tanh((v + 0.5) / 0.3), 0.01)
    expectNear(curveAt(fit.branch2, v), sense * Math.tanh((v - 0.5) / 0.3), 0.01)
  }
  expect(fit.fitError).toBeLessThan(0.04)
  expect(fit.lines.fitError).toBeGreaterThan(0.1)
  expect(fit.thresholdSpread).toBeLessThan(0.005)
  expect(fit.findings).toContainEqual({ code: 'gradual-switch', side: 'both' })
})

test('jitter of a gradual transition comes back as the spread', () => {
  const long = triangle(30)
  const { response, used } = magnet(long, { jitter: 0.05 })
  expectNear(fitSweep(long, withNoise(response, 0.005)).thresholdSpread, deviation(used), 0.005)
})

test('curved branches that run into each other switch where they meet', () => {
  const device = {
    branch1: (v: number) => Math.tanh(v) + 0.1 * (v + 1),
    branch2: Math.tanh,
    low: -1,
    high: 1,
  }
  expectNear(fitSweep(drive, measure(device, drive, 0.001)).thresholdLow, -1, 0.05)
})

test('spikes are set aside, alone, in a pair or at the start, and jumps are not', () => {
  const response = measure(memristor(0.4), drive, 0.005)
  const spikes = { 0: 1, 130: -0.3, 420: 1e30, 700: 0.5, 701: 0.5 }
  for (const [index, size] of Object.entries(spikes)) response[Number(index)] += size
  expect(findOutliers({ drive, response })).toEqual([0, 130, 420, 700, 701])
})

test('a loop that drifts apart is said not to close', () => {
  const sweep = ramps([2, -2, 2])
  const drifting = magnet(sweep).response.map((value, i) => value - i / sweep.length)
  expect(fitSweep(sweep, withNoise(drifting, 0.005)).codes).toContain('loop-stays-open')
})

test.each([
  ['noisy', drive, 0.05],
  ['noiseless', drive, 0],
  ['coarse', triangle(1, 0.25), 0.001],
])('a %s curve with no hysteresis is said to have none', (_, sweep, noise) => {
  const curve = sweep.map((v) => Math.tanh(3 * v))
  const fit = fitSweep(sweep, withNoise(curve, noise))
  expect(fit).toMatchObject({ transitions: undefined, branch2: fit.branch1, thresholdSpread: undefined })
  expectNear(curveAt(fit.branch1, 0.25), Math.tanh(0.75), 0.03)
  expect(fit.codes).toEqual(['cycles', 'no-hysteresis', 'fit-error'])
})

test('given thresholds are kept, and the branches refitted around them', () => {
  const response = measure(memristor(0.4), drive, 0.005)
  const fit = fitSweep(drive, response, { thresholdHigh: 1.5 })
  expect([fit.thresholdHigh, fit.lines.thresholdHigh]).toEqual([1.5, 1.5])
  expectNear(fit.thresholdLow, -1.3, 0.011)
  // The rising sweep is on its plateau from 0.9 on, and that stretch now belongs to branch 2.
  expectNear(curveAt(fit.branch2, 1.2), 0.4, 0.005)
  expectNear(fit.thresholdsByCycle.high[0], 0.9, 0.011)
})

test('giving back the estimated thresholds changes no branch', () => {
  const response = withNoise(respond(memristor(0.4), drive, { jitter: 0.1 }).response, 0.005)
  const { thresholdLow, thresholdHigh, branch1, branch2 } = fitSweep(drive, response)
  expect(fitSweep(drive, response, { thresholdLow, thresholdHigh })).toMatchObject({ branch1, branch2 })
})
