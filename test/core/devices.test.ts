import { describe, expect, it } from 'vitest'
import { play } from '../../src/core/devices/device-model'
import { buildModel } from '../../src/core/devices/registry'
import { drawMask } from '../../src/core/study/masking'
import { ScoreTable } from '../../src/core/engine/score-table'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { SingleMask } from '../../src/core/engine/single-mask'
import { traceDevice } from '../../src/core/engine/trace'
import { deviceFigure } from '../../src/core/figures/device-figure'
import { runFigure } from '../../src/core/figures/run-figure'
import { gatherResults } from '../../src/core/results/summary'
import { traceTable } from '../../src/core/results/tables'
import { resolveStudy } from '../../src/core/study/resolve'
import { nextBranch } from './plain-solution'
import { medians, runStudy, small } from './run-study'

const study = { task: { kind: 'lorenz' }, input: { maskLength: 20 }, ...small }

function expectSameScores(a, b) {
  const [rows, others] = [a, b].map((changes) => runStudy({ ...study, ...changes }).rows())
  expect(rows).toHaveLength(others.length)
  rows.forEach((value, i) => expect(Math.abs(value - others[i])).toBeLessThanOrEqual(1e-5 * Math.abs(value)))
}

function singleOf(changes) {
  const resolved = resolveStudy({ ...study, task: { kind: 'capacity', maxOrder: 1 }, ...changes })
  return new SingleMask(resolved, new SeriesCache().load(resolved), 0)
}

function statesOf(changes, section = { first: 0, count: 1500 }) {
  const rows = []
  singleOf(changes).rows.forEachRow(section, (row) => rows.push([...row.subarray(0, -1)]))
  return rows
}

describe('devices that reduce to the two-branch one', () => {
  it.each([{}, { thresholdNoise: 0.2, initialBranch: 2, thresholdLow: -0.4 }])(
    'a polynomial of degree 1, with %j',
    (rest) => {
      expectSameScores(
        { device: { kind: 'polynomial', branch1: [0.3, 0.8], branch2: [-0.1, 0.4], ...rest } },
        { device: { a1: 0.8, b1: 0.3, a2: 0.4, b2: -0.1, ...rest } },
      )
    },
  )

  it('one relay is a two-level switch', () => {
    const relay = { kind: 'preisach', relays: 1, halfWidth: 0.7 }
    expectSameScores(
      { device: relay },
      { device: { a1: 0, a2: 0, b1: 1, b2: -1, thresholdLow: -0.7, thresholdHigh: 0.7 } },
    )
  })

  it('a node with no coupling, and the first of several', () => {
    const device = { thresholdNoise: 0.1 }
    // A vanishing coupling takes the path that networks take.
    expectSameScores({ device, network: { topology: 'ring', coupling: 1e-300 } }, { device })
    const three = statesOf({ device, network: { nodes: 3 } })
    statesOf({ device }).forEach((row, k) =>
      row.forEach((value, m) => expect(three[k][m]).toBeCloseTo(value, 12)),
    )
    expect(three[0].slice(20, 40)).not.toEqual(three[0].slice(0, 20))
  })

  it('a drive offset, on either engine, is the device moved the other way', () => {
    const moved = { device: { b1: 0.1 + 0.6 * 0.5, b2: 0.5 * 0.5, thresholdLow: -1.5, thresholdHigh: 0.5 } }
    const input = { maskLength: 20, offset: 0.5 }
    expectSameScores({ input }, moved)
    expectSameScores({ input, device: { kind: 'polynomial' } }, moved)
  })
})

describe('curved branches', () => {
  const startOf = (device) => {
    const state = buildModel(resolveStudy({ task: { kind: 'capacity' }, device }).device).loop.startSaturated(
      'low',
    )
    return (v) => play(state, [v])[0]
  }

  it('follow their formulas on each side of a switch', () => {
    const cubic = startOf({ kind: 'polynomial', branch1: [1, 0, 0, 2], branch2: [0, 0, 3] })
    expect([0.5, 2, 0.5].map((v) => cubic(v))).toEqual([0.75, 17, 1.25])
    const magnet = startOf({ kind: 'tanh', coercivity: 0.5, softness: 2 })
    expect([0.5, 1.5, 0.5].map((v) => magnet(v))).toEqual(
      [0, 1, 0.5].map((x) => expect.closeTo(Math.tanh(x), 15)),
    )
  })

  it('give a square with no switching, and no cube', () => {
    const { C2, C3 } = medians({
      ...study,
      task: { kind: 'capacity' },
      device: { kind: 'polynomial', branch1: [0, 1, 1] },
      input: { gain: 0.5, maskLength: 5 },
    })
    expect(C2).toBeCloseTo(1, 6)
    expect(Math.abs(C3)).toBeLessThan(0.02)
  })

  it('of many relays return to where a minor loop began', () => {
    const relays = startOf({ kind: 'preisach', relays: 500 })
    const [top, inner, back] = [0.8, -0.2, 0.8].map((v) => relays(v))
    expect(back).toBe(top)
    expect(inner).toBeLessThan(top)
    expect(inner).toBeGreaterThan(startOf({ kind: 'preisach', relays: 500 })(-0.2))
  })
})

describe('networks', () => {
  it('on a ring, each node hears the previous step of the one before it', () => {
    const changes = { input: { maskLength: 4 }, network: { nodes: 2, topology: 'ring', coupling: 0.7 } }
    const { study: resolved, series } = singleOf(changes)
    const masks = [0, 1].map((node) => drawMask(resolved, 0, node)[0])
    const branches = [1, 1]
    let previous = [0, 0]
    statesOf(changes).forEach((row, k) => {
      for (let m = 0; m < 4; m++) {
        previous = [0, 1].map((n) => {
          const v = 2 * series.inputs[0][k] * masks[n][m] + 0.7 * previous[1 - n]
          branches[n] = nextBranch(branches[n], v, -1, 1)
          return branches[n] === 1 ? 0.6 * v + 0.1 : 0.5 * v
        })
        previous.forEach((expected, n) => expect(row[4 * n + m]).toBeCloseTo(expected, 10))
      }
    })
  })

  it('of linear nodes remember only when they are coupled', () => {
    const linear = {
      ...study,
      task: { kind: 'memory' },
      device: { a1: 0.5, b1: 0 },
      input: { maskLength: 1 },
    }
    const remembered = (network) => medians({ ...linear, network: { nodes: 6, ...network } }).MCsum
    expect(Math.abs(remembered({}))).toBeLessThan(0.05)
    // Six linear nodes hold six numbers, of which one is the present input.
    expect(remembered({ topology: 'ring', coupling: 0.8 })).toBeCloseTo(5, 1)
    expect(remembered({ topology: 'random', coupling: 1 })).toBeGreaterThan(3)
  })

  it('share the mask steps if asked, and differ by their spread alone under one mask', () => {
    expect(statesOf({ network: { nodes: 4, maskSteps: 'shared' } })[0]).toHaveLength(20)
    const slopes = (spread) => {
      const changes = {
        device: { a1: 1, a2: 1, b1: 0 },
        input: { gain: 1, mask: [[1]] },
        network: { nodes: 400, spread },
      }
      const [first, second] = statesOf(changes, { first: 0, count: 2 })
      const [u] = singleOf(changes).series.inputs
      return first.map((value, n) => (value - second[n]) / (u[0] - u[1]))
    }
    const deviation = (values) =>
      Math.sqrt(values.reduce((sum, value) => sum + (value - 1) ** 2, 0) / values.length)
    expect(deviation(slopes(0))).toBeLessThan(1e-12)
    expect(Math.abs(deviation(slopes(0.1)) - 0.1)).toBeLessThan(0.012)
  })
})

describe('the read-out', () => {
  const wire = {
    task: { kind: 'capacity', maxOrder: 1 },
    device: { a1: 1, a2: 1, b1: 0 },
    input: { gain: 1, mask: [[1]] },
    realisations: 1,
  }

  it('with noise σ has the capacity signal / (signal + σ²)', () => {
    expect(Math.abs(medians({ ...wire, readout: { noise: 0.5 } }).C1 - 1 / 3 / (1 / 3 + 0.25))).toBeLessThan(
      0.02,
    )
  })

  it.each([1, 2, 4])('with %i bits has that many levels, and loses 4⁻ᵇ of a uniform input', (bits) => {
    expect(new Set(statesOf({ ...wire, readout: { bits } }).flat()).size).toBe(2 ** bits)
    expect((1 - medians({ ...wire, readout: { bits } }).C1) * 4 ** bits).toBeCloseTo(1, 1)
  })
})

it('the trace of the device view is what the readout sees', () => {
  const changes = { device: { thresholdNoise: 0.3 }, input: { maskLength: 20, offset: 0.2 } }
  const { study: resolved, series, training } = singleOf(changes)
  const { response, drive, branches } = traceDevice(resolved, buildModel(resolved.device), series, 0)
  const seen = statesOf(changes, { first: training.test.first, count: 4 }).flat()
  expect(response).toHaveLength(80)
  response.forEach((value, j) => {
    expect(value).toBeCloseTo(seen[j], 12)
    expect(value).toBeCloseTo(branches[j] === 1 ? 0.6 * drive[j] + 0.1 : 0.5 * drive[j], 12)
  })
})

describe('a Preisach device, whose relays each have their own thresholds,', () => {
  const changes = { device: { kind: 'preisach' }, measures: ['firstThresholdStep', 'jumps', 'effectiveRank'] }

  it('has no first-threshold step and no jumps, and keeps their columns empty', () => {
    const scores = medians({ ...study, ...changes })
    expect(scores).toMatchObject({ firstThresholdStep: undefined, jumpLow: undefined, jumpHigh: undefined })
    expect(scores.effectiveRank).toBeGreaterThan(3)
  })

  it('shows neither in a figure, even of a saved run that holds values for them', () => {
    const table = new ScoreTable(resolveStudy({ ...study, ...changes, realisations: 1 }))
    table.add(Float64Array.from(table.columns, (_, c) => (c < 2 ? 0 : 20)))
    for (const style of ['bars', 'histogram'])
      expect(JSON.stringify(runFigure(gatherResults(table), { style }))).not.toMatch(/threshold|jump/i)
  })

  it('is drawn and tabulated with no branch, around the loop that its relays make', () => {
    const { study: resolved, series } = singleOf(changes)
    const trace = traceDevice(resolved, buildModel(resolved.device), series, 0)
    const figure = deviceFigure(resolved, trace, {})
    expect(JSON.stringify([figure, traceTable(trace)])).not.toMatch(/branch|threshold|bistable/i)
    const [up, down] = figure.panels[0].marks.map(({ points }) => points)
    expect([up[0][1], up.at(-1)[1], down.at(-1)[1]]).toEqual([-1, 1, -1])
    expect(down[100][1] - up[100][1]).toBeGreaterThan(0.5)
  })
})
