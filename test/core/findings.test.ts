import { describe, expect, it } from 'vitest'
import { Evaluator } from '../../src/core/engine/evaluator'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { runFigure } from '../../src/core/figures/run-figure'
import { findWarnings } from '../../src/core/results/checks/checks'
import { describeFindings } from '../../src/core/results/findings'
import { gatherResults } from '../../src/core/results/summary'
import { runStudy } from './run-study'

const short = {
  task: { kind: 'capacity', maxOrder: 3 },
  input: { maskLength: 10 },
  split: { buffer: 20, train: 300, test: 150 },
  realisations: 4,
}
const findingsOf = (draft) => describeFindings(gatherResults(runStudy({ ...short, ...draft }))).join('\n')

describe('a point that diverges', () => {
  // An Euler step of 1 is unstable for tau below 0.5.
  const device = {
    kind: 'equations',
    parameters: { tau: 3 },
    state: { x: 0 },
    update: { x: 'x + dt * (tanh(V) - x) / tau' },
    response: 'x',
  }
  const sweepOf = (values) =>
    runStudy({ ...short, device, sweep: [{ parameter: 'device.parameters.tau', values }] })

  it('is left empty and named, and the others keep their bits', () => {
    const [scores, sound] = [sweepOf([10, 0.1, 5]), sweepOf([10, 5])]
    expect([0, 1, 2].map((point) => scores.scores(point, 3))).toEqual([
      sound.scores(0, 3),
      [],
      sound.scores(1, 3),
    ])
    expect(findWarnings({ study: scores.study, series: new SeriesCache(), scores })).toContainEqual({
      code: 'points-diverged',
      message: expect.stringMatching(/1 of its 3 points.*tau = 0\.1\. The state "x" overflows/),
    })
    expect(runFigure(gatherResults(scores), {}).caption).toContain('Points that diverged are left out.')
  })

  it('fails the run only if no point is left', () => {
    expect(() => sweepOf([0.1, 0.2])).toThrow('The state "x" overflows')
  })

  it('has no median even if only some of its masks diverge', () => {
    // The root has no value below −0.95, which only some masks reach.
    const scores = runStudy({
      ...short,
      device: { kind: 'equations', state: { x: 0 }, update: { x: 'V' }, response: 'sqrt(x + 0.95)' },
      realisations: 12,
      sweep: [{ parameter: 'input.gain', values: [0.5, 1] }],
    })
    const kept = scores.rows().filter((value, at) => at % scores.columns.length === 3 && !Number.isNaN(value))
    expect(kept.length).toBeGreaterThan(12)
    expect([scores.scores(0, 0).length, scores.scores(1, 0).length]).toEqual([12, 0])
  })

  it('does not take along the points that share its pass, however the masks are dealt', () => {
    const scores = runStudy({
      ...short,
      network: { nodes: 2, coupling: 0.9, topology: 'ring' },
      sweep: [
        { parameter: 'device.a1', values: [0.5, 1e3] },
        { parameter: 'device.a2', values: [0.4, 1e3] },
      ],
    })
    expect([scores.scores(0, 0).length, scores.scores(3, 0).length]).toEqual([4, 0])
    const evaluator = new Evaluator(scores.study, new SeriesCache())
    expect(scores.holds(evaluator.evaluate({ points: [0, 1, 2, 3], realisations: [3, 0, 1] }))).toBe(true)
  })
})

it('a baseline that lacks the noise of the device says so, once', () => {
  const linear = { task: { kind: 'lorenz' }, device: { a1: 1, a2: 1, b1: 0, b2: 0 }, baselines: ['linear'] }
  expect(findingsOf({ ...linear, readout: { noise: 0.05 } })).toMatch(
    /^The device does worse than a linear device: .* Unlike the device, that baseline has no read-out noise\.$/,
  )
  expect(findingsOf({ readout: { bits: 12 }, baselines: ['linear', 'no-hysteresis', 'esn'] })).toContain(
    'Unlike the device, “Linear device” and “Echo state network” have no read-out noise.',
  )
  expect(findingsOf(linear)).not.toContain('noise')
})

it('a search says when its winner lies at an edge', () => {
  // The device switches only above a gain of 1, and a ridge of 1e6 silences it.
  const search = (parameter, values, rest = {}) =>
    findingsOf({ search: { pick: 'settings' }, sweep: [{ parameter, values }], ...rest })
  expect(search('input.gain', [3, 0.1, 0.5])).toContain('edge of the sweep, with the highest Gain G')
  expect(search('readout.ridge', [1e-3, 1e3, 1e6])).toContain('edge of the sweep, with the lowest Ridge')
  expect(search('input.gain', [0.1, 3, 1e5])).not.toContain('edge')
})
