import { expect } from 'vitest'
import { curveAt } from '../../src/core/devices/curve'
import { extentOf } from '../../src/core/base'
import { fitBranches } from '../../src/core/fitting/models/two-branch/fit-branches'
import { reviewLoop } from '../../src/core/fitting/models/two-branch/findings'
import { switchDrives } from '../../src/core/fitting/models/two-branch/transition'
import { requireUsable } from '../../src/core/measurements/usable'
import { measure, memristor } from './synthetic'

export function expectNear(actual: number | undefined, expected: number, tolerance: number): void {
  expect(Math.abs((actual ?? NaN) - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

/** The sample standard deviation. */
export function deviation(values: number[]): number {
  const mean = values.reduce((total, value) => total + value) / values.length
  return Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1))
}

/** Two branches fitted to a sweep, with the model's keys and the findings' codes at hand. */
export function fitSweep(drive, response, given = {}) {
  const traces = [{ file: 0, drive, response }]
  requireUsable(traces)
  const fit = fitBranches(traces, extentOf(drive), given)
  const findings = reviewLoop(fit)
  const [low, high] = ['low', 'high'].map((side) =>
    fit.sweeps?.transitions ? switchDrives(fit.sweeps.transitions[side]) : [],
  )
  return {
    ...fit,
    ...fit.sweeps,
    ...fit.model,
    findings,
    codes: findings.map(({ code }) => code),
    thresholdsByCycle: { low, high },
  }
}

/** Fits a noisy memristor, measured along this sweep. */
export function expectMemristorFound(sweep, cycles) {
  const device = memristor(0.4)
  const fit = fitSweep(sweep, measure(device, sweep, 0.005))
  expect(fit.cycles).toBe(cycles)
  expectNear(fit.thresholdLow, device.low, 0.011)
  expectNear(fit.thresholdHigh, device.high, 0.011)
  expectNear(curveAt(fit.branch1, -0.3), -0.3, 0.005)
  expectNear(curveAt(fit.branch2, -0.3), 0, 0.005)
}
