import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { integers } from '../../src/core/base/kernels/runtime'
import { randomMask, randomSeries } from '../../src/core/base/random'
import { fitDirectly } from '../../src/core/engine/direct'
import { branchPatterns, loadDrive } from '../../src/core/engine/drive'
import { groupFitter } from '../../src/core/engine/point-group'
import { straightReservoir } from '../../src/core/engine/reservoirs/straight'
import { fitByStructure } from '../../src/core/engine/structured/engine'
import { parameterisePoints } from '../../src/core/engine/structured/solve-points'
import { loadWorkload } from '../../src/core/engine/workload'
import { resolveStudy } from '../../src/core/study/resolve'
import { plainNmse } from './plain-solution'

const base = resolveStudy({ task: { kind: 'lorenz' } })
const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100)
const lines = fc.record({
  a1: hundredths(-1, 1),
  a2: hundredths(-1, 1),
  b1: hundredths(-1, 1),
  b2: hundredths(-1, 1),
})

const scenarios = fc.record({
  seed: fc.nat(1e6),
  inputCount: fc.constantFrom(1, 1, 2, 3),
  maskLength: fc.oneof(fc.integer({ min: 1, max: 24 }), fc.constantFrom(32, 63, 64, 65)),
  gain: hundredths(0.5, 5),
  smooth: fc.boolean(),
  delays: fc.constantFrom([], [], [3], [1, 7]),
  thresholdLow: hundredths(-1.5, 0.5),
  gap: hundredths(0, 2),
  thresholdNoise: fc.constantFrom(0, 0, 0.05, 1),
  initialBranch: fc.constantFrom(1, 2),
  linePoints: fc.array(fc.tuple(lines, fc.constantFrom(5e-6, 1e-3, 1)), { minLength: 1, maxLength: 3 }),
})

function problemOf({ seed, inputCount, maskLength, gain, smooth, delays, snap = (value) => value }) {
  const split = { buffer: 8, train: 300, test: 101 }
  const inputs = Array.from({ length: inputCount }, (_, i) =>
    randomSeries(seed + i, 417).map((u, k) => snap(smooth ? Math.sin(k / (7 + i)) + u / 50 : u)),
  )
  const targets = [
    inputs[0].map((u) => Math.sin(3 * u) + u * u),
    randomSeries(seed + 9, 417).map((e, k) => e / 9 + inputs.at(-1)[k]),
  ]
  const scaledMask = randomMask(seed, 0, inputCount, maskLength).map((row) => row.map((m) => gain * snap(m)))
  return { series: { inputs, targets }, masking: { scaledMask, seed, realisation: 4 }, split, delays }
}

/** Returns how many points the structured engine answered itself. */
function expectAgreement(scenario) {
  const problem = problemOf(scenario)
  const { thresholdLow, gap, thresholdNoise, initialBranch } = scenario
  const switching = { thresholdLow, thresholdHigh: thresholdLow + gap, thresholdNoise, initialBranch }
  const linePoints = scenario.linePoints.map(([cell, ridge]) => ({ ...cell, ridge }))
  const devices = scenario.linePoints.map(([cell]) => ({ kind: 'two-branch', ...cell, ...switching }))
  const workload = loadWorkload(problem.series, problem.split, problem.delays)
  const structured = fitByStructure(workload, problem.masking, switching, parameterisePoints(linePoints), 0)
  const points = linePoints.map(({ ridge }, c) => ({
    ...base,
    device: devices[c],
    readout: { ...base.readout, ridge },
  }))
  const chosen = groupFitter(points)(workload, problem.masking)
  linePoints.forEach(({ ridge }, c) => {
    const plain = plainNmse(problem, devices[c], ridge)
    const [direct] = fitDirectly(workload, straightReservoir(workload, problem.masking, devices[c]), [ridge])
    for (const nmse of [direct.nmse, structured[c], chosen[c].nmse].filter(Boolean))
      plain.forEach((expected, t) => expect(Math.abs(Math.sqrt(nmse[t] / expected) - 1)).toBeLessThan(1e-5))
  })
  return structured.filter(Boolean).length
}

describe('both engines agree with the plain solution', () => {
  const quarters = (value) => Math.round(value * 4) / 4
  it.each([
    ['on random devices, masks, inputs, delays and noise', 50, (s) => s],
    ['when the device never switches', 8, (s) => ({ ...s, thresholdLow: -90, gap: 180 })],
    [
      'with identical branches',
      8,
      (s) => ({ ...s, linePoints: s.linePoints.map(([c, ridge]) => [{ ...c, a1: c.a2, b1: c.b2 }, ridge]) }),
    ],
    [
      'with zero mask values and inputs exactly on a threshold',
      20,
      (s) => ({ ...s, snap: quarters, gain: 2, thresholdLow: -1, gap: 2, thresholdNoise: 0 }),
    ],
  ])('%s', (_, numRuns, shape) => {
    const property = fc.property(
      scenarios.map(shape),
      (s) => void expect(expectAgreement(s)).toBe(s.linePoints.length),
    )
    fc.assert(property, { seed: 2025, numRuns, endOnFailure: true })
  })

  it('with λ = 0', () => {
    const unpenalised = scenarios.map((s) => ({
      ...s,
      maskLength: 1 + (s.maskLength % 12),
      linePoints: s.linePoints.map(([c]) => [c, 0]),
    }))
    fc.assert(
      fc.property(unpenalised, (s) => void expectAgreement(s)),
      { seed: 2025, numRuns: 30, endOnFailure: true },
    )
  })
})

describe('a drive exactly on a threshold', () => {
  const branchesFor = (drive, initialBranch) => {
    const series = { inputs: [Float64Array.of(1, 1, 1)], targets: [] }
    const workload = loadWorkload(series, { buffer: 0, train: 1, test: 2 }, [])
    const masking = { scaledMask: [Float64Array.from(drive)], seed: 1, realisation: 0 }
    const [bits] = integers(
      branchPatterns(loadDrive(workload, masking), { ...base.device, initialBranch }, 0, 1),
      1,
    )
    return drive.map((_, m) => (bits & (1 << m) ? 1 : 2))
  }

  it('keeps branch 1 at the low threshold, and leaves it just below', () => {
    expect(branchesFor([-1, -1 - Number.EPSILON], 1)).toEqual([1, 2])
  })

  it('keeps branch 2 at the high threshold, and leaves it just above', () => {
    expect(branchesFor([1, 1 + Number.EPSILON], 2)).toEqual([2, 1])
  })
})
