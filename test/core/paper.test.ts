import { describe, expect, it } from 'vitest'
import { medians, runStudy } from './run-study'

const linear = { a1: 0.5, b1: 0 }
const capacity = { task: { kind: 'capacity' }, realisations: 40 }

function expectWithin(value, centre, margin) {
  expect(Math.abs(value - centre), `${value} against ${centre}`).toBeLessThanOrEqual(margin)
}

describe('the levels that the paper prints for the linear device', () => {
  it('hold at the defaults', () => {
    const study = { device: linear, realisations: 3 }
    expectWithin(medians({ ...study, task: { kind: 'lorenz' } })['nrmse:z'], 0.182, 0.003)
    expectWithin(medians({ ...study, task: { kind: 'mackey-glass' } })['nrmse:x'], 0.6, 0.006)
  })
})

describe('capacities', () => {
  it.each([
    ['above order 1 vanish at G = 0.5', { input: { gain: 0.5 } }, () => true],
    ['above order 1 vanish at G = 1', { input: { gain: 1 } }, () => true],
    ['of even order vanish at a1 = a2', { device: { a1: 0.5 } }, (order) => order % 2 === 0],
    ['of odd order above 1 vanish at b1 = 0', { device: { b1: 0 } }, (order) => order % 2 === 1],
  ])('%s', (_, settings, vanishes) => {
    const result = medians({ ...capacity, ...settings })
    expect(result.C1).toBeGreaterThan(0.99)
    for (let order = 2; order <= 10; order++)
      if (vanishes(order)) expectWithin(result[`C${order}`], 0, 0.01)
      else expect(result[`C${order}`]).toBeGreaterThan(0.4)
  })
})

// The centres come from the NumPy model in bench/peer, and the margins allow for another seed.
describe('medians of 200 masks match an independent implementation', () => {
  it('for capacity', () => {
    const { C2, C3, C5, C10 } = medians({ task: { kind: 'capacity' } })
    expectWithin(C2, 0.964, 0.005)
    expectWithin(C3, 0.96, 0.005)
    expectWithin(C5, 0.85, 0.02)
    expectWithin(C10, 0.484, 0.03)
  })

  it('for prediction', () => {
    expectWithin(medians({ task: { kind: 'lorenz' } })['nrmse:z'], 0.022, 0.003)
    expectWithin(medians({ task: { kind: 'mackey-glass' } })['nrmse:x'], 0.174, 0.005)
    const noisy = { task: { kind: 'lorenz' }, device: { thresholdNoise: 0.1 }, input: { maskLength: 50 } }
    expectWithin(medians(noisy)['nrmse:z'], 0.0575, 0.004)
  })
})

describe('hard numerical cases', () => {
  it('marks the trainings that λ = 0 sends to the SVD', () => {
    const study = { ...capacity, device: linear, realisations: 2, input: { maskLength: 20 } }
    expect(runStudy({ ...study, readout: { ridge: 0 } }).svdFallbacks).toBe(2)
    expect(runStudy(study).svdFallbacks).toBe(0)
  })

  it('reports a near-perfect fit without the rounding floor of squared sums', () => {
    const study = { task: { kind: 'lorenz', horizon: 0 }, device: linear, realisations: 1 }
    const error = (ridge) => medians({ ...study, readout: { ridge } })['nrmse:z']
    // The residual of an exactly linear target is proportional to a small ridge.
    expectWithin(error(2e-5) / error(1e-5), 2, 0.01)
  })

  it('runs M = 1,000, and does better than M = 100', () => {
    const error = (maskLength) =>
      medians({ task: { kind: 'lorenz' }, input: { maskLength }, realisations: 1 })['nrmse:z']
    expect(error(1000)).toBeLessThan(error(100) / 2)
  })
})
