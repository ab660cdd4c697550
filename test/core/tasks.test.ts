import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { randomSeries } from '../../src/core/base/random'
import { spectralRadius } from '../../src/core/engine/reservoirs/echo-state'
import { pickByValidation } from '../../src/core/results/search'
import { presets } from '../../src/core/study/presets'
import { resolveStudy } from '../../src/core/study/resolve'
import { indexOfMetric } from '../../src/core/tasks/metric'
import { filterNarma } from '../../src/core/tasks/narma'
import { medians, runStudy, small, tableOf } from './run-study'

const wire = { device: { a1: 0.5, b1: 0 }, input: { maskLength: 1 }, realisations: 1 }
const narma10 = (u) => filterNarma(u, { order: 10, form: 'usual' })
const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1)

describe('memory', () => {
  it.each([1, 4, 9])('a delay line of length %i has that capacity, as delayed states or inputs', (n) => {
    const task = { kind: 'memory', maxDelay: 12 }
    const byStates = medians({ ...wire, task, readout: { stateDelays: upTo(n) } })
    const byInputs = medians({ ...wire, task, input: { maskLength: 20, delays: upTo(n) } })
    for (const scores of [byStates, byInputs]) {
      expect(scores.MCsum).toBeCloseTo(n, 1)
      expect(scores[`MC${n}`]).toBeCloseTo(1, 5)
    }
  })

  it('a linear delay line has its rank as IPC, all of degree 1', () => {
    const scores = medians({ ...wire, task: { kind: 'ipc' }, readout: { stateDelays: [1, 2] } })
    expect(scores).toMatchObject({ 'IPC:degree2': 0, 'IPC:degree3': 0, 'IPC:cross': 0, 'IPC:delay3': 0 })
    expect(scores.IPCsum).toBeCloseTo(3, 5)
    expect(scores['IPC:past']).toBeCloseTo(2, 5)
  })

  it('a full quadratic in two inputs has its five terms, one of them a cross term', () => {
    const scores = medians({ ...wire, task: { kind: 'ipc' }, input: { maskLength: 5 }, baselines: ['nvar'] })
    const found = ['IPC:degree1', 'IPC:degree2', 'IPC:degree3', 'IPC:cross', 'IPC:delay0', 'IPC:delay1'].map(
      (metric) => +scores[`nvar:${metric}`].toFixed(4),
    )
    expect(found).toEqual([2, 3, 0, 1, 2, 3])
  })

  it.each([1, 2, 3])('the total never exceeds the rank, at most M = %i', (maskLength) => {
    const table = runStudy({
      task: { kind: 'ipc', maxDegree: 5, maxDelay: 2 },
      input: { maskLength, gain: 3 },
      device: { a1: 1, b1: 0.5 },
      realisations: 20,
    })
    const totals = table.scores(0, indexOfMetric(table.metrics, 'IPCsum'))
    // Each capacity is measured on 5,000 samples, so a saturated total scatters around the rank.
    expect(Math.max(...totals)).toBeLessThan(maskLength * 1.02)
    expect(Math.max(...totals)).toBeGreaterThan(maskLength * 0.7)
  })

  it('the surrogate threshold removes what chance gives on a short series', () => {
    const scores = medians({
      task: { kind: 'ipc', maxDegree: 4 },
      ...wire,
      split: { train: 3000, test: 300 },
      realisations: 5,
    })
    expect(scores.IPCthreshold).toBeGreaterThan(0)
    expect(scores.IPCsum).toBeCloseTo(1, 1)
  })

  describe('of hardware with its own input', () => {
    const u = randomSeries(5, 3000)
    const hardware = (kind, input) => {
      const table = tableOf({
        input,
        now: input.map((value) => 2e-6 * value),
        before: input.map((_, k) => 1e-6 * (input[k - 1] ?? 0)),
      })
      const draft = {
        task: { kind, file: 'a', input: 'input' },
        device: { kind: 'recorded', file: 'a', responses: ['now', 'before'] },
      }
      return () => medians(draft, { task: table, device: table })
    }

    it('is measured where the input is independent and uniform', () => {
      expect(
        hardware(
          'memory',
          u.map((value) => 0.7 + value / 4),
        )().MC1,
      ).toBeCloseTo(1, 5)
      expect(hardware('ipc', u)().IPCsum).toBeCloseTo(2, 1)
    })

    it('has no IPC where it is not, and is told why', () => {
      expect(
        hardware(
          'ipc',
          u.map((value, k) => value + (u[k - 2] ?? 0)),
        ),
      ).toThrow(/correlated with its own past \(0\.\d+ at delay 2\)/)
      expect(
        hardware(
          'ipc',
          u.map((value) => value ** 3),
        ),
      ).toThrow(/not uniformly distributed.*"memory"/)
    })
  })
})

describe('NARMA-10', () => {
  it('follows its equation, worked by hand', () => {
    const u = Float64Array.from({ length: 12 }, (_, k) => (k + 1) / 25)
    const y = narma10(u)
    expect([y[0], y[1]]).toEqual([0.1, expect.closeTo(0.3 * 0.1 + 0.05 * 0.1 * 0.1 + 0.1, 15)])
    const lastTen = y.subarray(1, 11).reduce((sum, value) => sum + value)
    expect(y[11]).toBeCloseTo(0.3 * y[10] + 0.05 * y[10] * lastTen + 1.5 * u[2] * u[11] + 0.1, 15)
  })

  it('settles at the root of 0.5y² − 0.7y + 0.1 + 1.5u² under a constant input, and is refused when there is none', () => {
    expect(narma10(new Float64Array(900).fill(0.2)).at(-1)).toBeCloseTo(0.7 - Math.sqrt(0.49 - 2 * 0.16), 10)
    expect(() => narma10(new Float64Array(900).fill(0.5))).toThrow(/diverges at sample \d+.*another seed/)
  })

  it('leaves a long linear delay line the NRMSE of about 0.4 that is known for it', () => {
    const { 'nrmse:y': error } = medians({
      ...wire,
      task: { kind: 'narma10' },
      readout: { stateDelays: upTo(30) },
    })
    expect(error).toBeGreaterThan(0.35)
    expect(error).toBeLessThan(0.45)
  })
})

describe('consistency', () => {
  it('from both starts is the chance that the drive has passed a threshold', () => {
    // |2·u·m| > 1 for 0, 1/2 and 3/4 of all u, and a later small step changes nothing.
    const scores = medians({
      task: { kind: 'consistency', steps: 5 },
      input: { mask: [[0.3, 1, -2, 0.1]] },
      realisations: 1,
    })
    expect([0, 1, 2, 3].map((m) => scores[`start:${m}`])).toEqual(
      [0, 0.5, 0.75, 0.75].map((share) => expect.closeTo(share, 1.5)),
    )
    expect([scores['noise:0'], scores['noise:3'], scores['start:4']]).toEqual([1, 1, undefined])
  })

  it('under noise that swamps the drive is that of two coins', () => {
    const scores = medians({
      task: { kind: 'consistency', steps: 2 },
      device: { thresholdNoise: 1e4 },
      realisations: 1,
    })
    expect(scores['noise:1']).toBeCloseTo(0.5, 1.5)
  })
})

describe('measures', () => {
  it('count the first step at or past a threshold, gain and offset included', () => {
    const step = (input) =>
      medians({
        task: { kind: 'capacity', maxOrder: 1 },
        input,
        measures: ['firstThresholdStep'],
        realisations: 1,
      }).firstThresholdStep
    const mask = [[0.1, 0.6, 1, 0.2]]
    // At a gain of 2.5, a third of the inputs get there at step 1, and 60% by step 2.
    expect([
      step({ mask, gain: 2.5 }),
      step({ mask, gain: 1.5 }),
      step({ mask, gain: 0, offset: 1 }),
    ]).toEqual([2, 4, 0])
  })

  it('give the jumps, and the effective rank of equal independent states', () => {
    const measures = ['jumps', 'effectiveRank']
    const scores = medians({
      ...wire,
      task: { kind: 'capacity' },
      readout: { stateDelays: [1, 2, 3] },
      measures,
    })
    expect(scores.effectiveRank).toBeCloseTo(4, 2)
    expect(
      medians({ ...wire, task: { kind: 'capacity' }, input: { maskLength: 9 }, measures }).effectiveRank,
    ).toBe(1)
    const { jumpLow, jumpHigh } = medians({
      ...small,
      task: { kind: 'capacity' },
      device: { a1: 0.75, b1: 0.25 },
      measures,
    })
    expect([jumpLow, jumpHigh]).toEqual([0, 0.5])
  })
})

describe('baselines', () => {
  const forecast = (x, rest) =>
    medians({ task: { kind: 'series', file: 'a' }, realisations: 2, ...rest }, { task: tableOf({ x }) })

  it('NVAR solves the Hénon map, which is quadratic in two samples, and the linear device does not', () => {
    const x = [0.1, 0.1]
    while (x.length < 3000) x.push(1 - 1.4 * x.at(-1) ** 2 + 0.3 * x.at(-2))
    const scores = forecast(x, {
      input: { maskLength: 5 },
      readout: { ridge: 1e-12 },
      baselines: ['linear', 'nvar'],
    })
    expect(scores['nvar:nrmse:x']).toBeLessThan(1e-9)
    expect(scores['linear:nrmse:x']).toBeGreaterThan(0.9)
  })

  it('on a sine, persistence has 2·sin(ω/2) and one linear sample sin ω', () => {
    const scores = forecast(
      Array.from({ length: 9000 }, (_, k) => Math.sin(0.4 * k)),
      { baselines: ['persistence', 'linear'] },
    )
    expect(scores['persistence:nrmse:x']).toBeCloseTo(2 * Math.sin(0.2), 3)
    expect(scores['linear:nrmse:x']).toBeCloseTo(Math.sin(0.4), 3)
  })

  it('the linear one is the device with one branch, at each ridge', () => {
    const sweep = [{ parameter: 'readout.ridge', values: [1e-6, 100] }]
    const study = { task: { kind: 'lorenz' }, ...small, sweep }
    const [beside, alone] = [
      runStudy({ ...study, baselines: ['linear'] }),
      runStudy({ ...study, device: { a1: 0.5, b1: 0 } }),
    ]
    for (const point of [0, 1])
      expect(beside.scores(point, 5)).toEqual(alone.scores(point, 2).map((value) => expect.closeTo(value, 7)))
  })

  it('the echo state network remembers, within its size, and its radius is found as by eigenvalues', () => {
    const { 'esn:MCsum': total, 'esn:MC1': last } = medians({
      ...wire,
      task: { kind: 'memory', maxDelay: 30 },
      input: { maskLength: 20 },
      baselines: ['esn'],
    })
    expect(last).toBeGreaterThan(0.9)
    expect(total).toBeLessThan(20)
    const rows = upTo(30).map((seed) => randomSeries(seed, 30))
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(
      new Matrix(rows.map((row) => [...row])),
    )
    const exact = Math.max(...realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])))
    expect(
      spectralRadius(rows.map((weights) => Array.from(weights, (weight, from) => ({ from, weight })))) /
        exact,
    ).toBeCloseTo(1, 2)
  })
})

describe('a closed loop', () => {
  const study = {
    task: { kind: 'closed-loop', starts: 5 },
    input: { maskLength: 30 },
    realisations: 1,
    baselines: ['linear', 'nvar'],
  }

  it('lasts several Lyapunov times with a polynomial model, and under half of one with a linear one', () => {
    // 19 features are the full cubic in x, y and z.
    const scores = medians({ ...study, input: { maskLength: 19 }, readout: { ridge: 1e-9 } })
    expect(scores['nvar:validTime']).toBeGreaterThan(3)
    expect(scores['linear:validTime']).toBeLessThan(0.5)
  })

  it('feeds back through delayed inputs and states, and counts 0.9056 × 0.02 a sample', () => {
    const task = { kind: 'closed-loop', length: 50, tolerance: 0.02 }
    const delayed = {
      ...study,
      task,
      input: { maskLength: 60, delays: [2] },
      readout: { ridge: 1e-9, stateDelays: [1] },
    }
    expect(medians(delayed)['nvar:validTime']).toBeCloseTo(50 * 0.9056 * 0.02, 12)
  })
})

describe('a search', () => {
  const x = Array.from(randomSeries(3, 900), (noise, k) => Math.sin(k / 2) ** 3 + noise / 5)
  const split = { buffer: 20, train: 200, test: 600 }
  const sweep = [{ parameter: 'readout.ridge', from: 1e-9, to: 100, steps: 8, scale: 'log' }]
  const study = { task: { kind: 'series', file: 'a' }, split, sweep, realisations: 5, input: { gain: 5 } }
  const pickOn = (values, changes) =>
    pickByValidation(runStudy({ ...study, ...changes }, { task: tableOf({ x: values }) }))

  it.each(['settings', 'mask'])('for the best %s picks the same whatever the test data', (pick) => {
    const scrambled = x.map((value, k) => (k < 2 * split.buffer + split.train ? value : 9 * Math.cos(k * k)))
    const [{ test, ...picked }, { test: otherTest, ...otherPicked }] = [x, scrambled].map((values) =>
      pickOn(values, { search: { pick } }),
    )
    expect(otherPicked).toEqual(picked)
    expect(otherTest).toBeGreaterThan(1.5 * test)
    expect(picked.realisation === undefined).toBe(pick === 'settings')
  })

  it('validates as a study that ends with the training section would test', () => {
    const search = { pick: 'settings', validation: 0.25 }
    const common = { task: { kind: 'series', file: 'a', rescale: 'none' }, sweep }
    const picked = pickOn(x, { ...common, split: { ...split, buffer: 1 }, search })
    // The same samples, with no buffer between them.
    const plain = runStudy(
      { ...study, ...common, split: { buffer: 0, train: 150, test: 50 }, device: { initialBranch: 1 } },
      { task: tableOf({ x: x.slice(1) }) },
    )
    const errors = upTo(8).map((point) => plain.scores(point - 1, 0).sort()[2])
    expect(picked.point).toBe(errors.indexOf(Math.min(...errors)))
    expect(picked.validation).toBeCloseTo(Math.min(...errors), 2)
  })

  it.each([
    [{ task: { kind: 'series', file: 'a', rescale: 'all' } }, /test section affect the pick/],
    [{ task: { kind: 'series', file: 'a', horizon: 21 } }, /would lie in the test section/],
    [{ sweep: [{ parameter: 'seed', values: [1, 2] }] }, /easiest problem/],
  ])('refuses what would let the test section in: %j', (changes, message) => {
    expect(() => pickOn(x, { search: { pick: 'mask' }, ...changes })).toThrow(message)
  })
})

it.each(presets)('the preset $id is a valid study', ({ draft }) => {
  expect(resolveStudy(draft).name).toBe(draft.name)
})
