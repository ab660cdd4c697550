import { describe, expect, it } from 'vitest'
import { readTables } from '../../src/core/data/read'
import { maskTableCsv } from '../../src/core/results/mask-tables'
import { resolveStudy } from '../../src/core/study/resolve'
import { csvRows } from '../main/hyslab'
import {
  between,
  delayLine,
  draws,
  lagged,
  meanOf,
  nmseOf,
  noisy,
  ontoUnit,
  ridgeOutputs,
  score,
  scoreFile,
  varianceOf,
} from './own-recordings'
import { medians, tableOf } from './run-study'

const u = draws(1, 1020)
const tableRows = (single, table) => csvRows([...maskTableCsv(single, table)].join(''))
/** A slow series, by a running sum that forgets. */
const smooth = (seed, count, keeps = 0.97) =>
  draws(seed, count).reduce((all, draw) => (all.push(keeps * (all.at(-1) ?? 0) + draw), all), [])

describe('cross-validation in blocks', () => {
  const columns = {
    a: noisy(lagged(u, 2), 2, 0.7),
    b: noisy(lagged(u, 2), 3, 1).map((v, k) => (v * (1 + k / 300)) / 1000),
  }

  it('pools the predictions of readouts that were centred, scaled and trained away from their block', () => {
    const target = lagged(ontoUnit(u), 2)
    const blocks = between(0, 4).map((fold) => between(20 + 250 * fold, 270 + 250 * fold))
    const outputs = blocks.map((tested) => {
      const trained = between(20, 1020).filter((k) => k < tested[0] - 20 || k > tested.at(-1) + 20)
      return ridgeOutputs(Object.values(columns), target, trained, tested, 30, true)
    })
    const run = scoreFile(
      { u, ...columns },
      { device: { scale: 'each' }, readout: { ridge: 30 }, split: { buffer: 20, folds: 4 } },
    )
    expect(run.scores.MC2).toBeCloseTo(1 - nmseOf(outputs.flat(), target.slice(20)), 10)
    expect(tableRows(run.single(), 'folds').map(({ MC2 }) => MC2)).toEqual(
      blocks.map((tested, fold) =>
        expect.closeTo(
          1 -
            nmseOf(
              outputs[fold],
              tested.map((k) => target[k]),
            ),
          10,
        ),
      ),
    )
    const samples = tableRows(run.single(), 'samples')
    expect(samples.map((row) => row['prediction:u(k−2)'])).toEqual(
      outputs.flat().map((value) => expect.closeTo(value, 9)),
    )
    expect(samples[250]).toMatchObject({ sample: 270, section: 'fold2' })
    expect(run.methods).toContain('less 20 samples on each side of the block')
  })

  it('does not leak a slow target to responses that only tell the time', () => {
    const x = smooth(2, 800, 0.99)
    const bumps = Object.fromEntries(
      between(0, 20).map((c) => [`c${c}`, x.map((_, k) => Math.max(0, 1 - Math.abs(k - 42 * c) / 42))]),
    )
    const all = between(0, 800)
    // With every fifth sample held out, they would seem to know it.
    const [trained, tested] = [all.filter((k) => k % 5), all.filter((k) => k % 5 === 0)]
    expect(
      nmseOf(
        ridgeOutputs(Object.values(bumps), x, trained, tested, 1),
        tested.map((k) => x[k]),
      ),
    ).toBeLessThan(0.3)
    const task = { kind: 'series', inputs: ['x'], horizon: 5, error: 'nmse' }
    const { scores } = scoreFile(
      { x, ...bumps },
      { task, readout: { ridge: 1 }, split: { buffer: 85, folds: 10 } },
    )
    expect(scores['nmse:x']).toBeGreaterThan(1)
  })

  it("keeps a block's own targets, and those that reach into it, from its readout and its ridge", () => {
    const y = noisy(lagged(u, 5), 7, 1)
    const outputsFor = (values) =>
      scoreFile(
        { u, y: values, ...columns },
        {
          task: { kind: 'series', inputs: ['u'], targets: ['y'], horizon: 3, rescale: 'none' },
          readout: { ridgeChoice: 'validation' },
          split: { buffer: 17, folds: 4 },
        },
      )
        .single()
        .evaluate().predictions[0]
    // The second block has the samples 267 to 516. Its delays reach 17 before those, and its targets 3 after.
    const spoilt = y.map((value, k) => (k >= 267 - 17 && k < 517 + 3 + 17 ? 50 - value : value))
    const [own, other] = [outputsFor(y), outputsFor(spoilt)]
    expect(other.subarray(250, 500)).toEqual(own.subarray(250, 500))
    expect(other[0]).not.toBe(own[0])
  })

  it('scores a simulated device, and its baselines, as one split does', () => {
    const draft = {
      task: { kind: 'henon' },
      input: { maskLength: 20 },
      baselines: ['persistence', 'linear', 'nvar', 'history'],
      realisations: 1,
    }
    const split = { buffer: 20, train: 3000, test: 3000 }
    const [once, folded] = [undefined, 4].map((folds) => medians({ ...draft, split: { ...split, folds } }))
    for (const id of ['', 'persistence:', 'linear:', 'history:'].map((name) => `${name}nrmse:x`))
      expect(folded[id] / once[id]).toBeCloseTo(1, 1)
    expect(folded['nvar:nrmse:x']).toBeLessThan(1e-4)
  })

  it('tests no fold on the samples by which a search picks', () => {
    const run = scoreFile(
      { u, ...columns },
      { split: { buffer: 20, train: 500, test: 480, folds: 4 }, search: { pick: 'settings' } },
    )
    expect(tableRows(run.single(), 'samples').map(({ sample }) => sample)).toEqual([
      ...between(20, 420),
      ...between(520, 1020),
    ])
    expect(run.scores['validation:MC2']).toBeGreaterThan(0.5)
  })

  it('names what to change where folds cannot serve', () => {
    expect(() => resolveStudy({ task: { kind: 'lorenz' }, split: { folds: 5 } })).toThrow(
      /10001 on each side.*Shorten split.buffer/,
    )
    expect(() => resolveStudy({ task: { kind: 'closed-loop' }, split: { folds: 5 } })).toThrow('has no folds')
  })
})

describe('several runs of one device', () => {
  const inputs = [1, 2, 3].map((seed) => draws(seed, 200))
  const runsOf = (respond) => ({
    run: inputs.flatMap((own, r) => own.map(() => r + 1)),
    u: inputs.flat(),
    x: inputs.flatMap(respond),
  })

  it('are left out one at a time, each about its own level, and never scored across a join', () => {
    // Each run starts with a transient, and has a level of its own.
    const columns = runsOf((own, r) => lagged(own, 3).map((v, k) => 10 * r + (k < 10 ? 40 : v)))
    const run = scoreFile(columns, { split: { folds: 5 } })
    expect(run.study).toMatchObject({
      split: { folds: 3, buffer: 10 },
      device: { runs: [200, 200, 200], responses: ['x'] },
    })
    expect(run.scores.MC3).toBeGreaterThan(0.99)
    const samples = tableRows(run.single(), 'samples')
    expect(samples.filter(({ section }) => section === 'fold2').map(({ sample }) => sample)).toEqual(
      between(210, 400),
    )
    expect(run.methods).toMatch(/in 3 runs.*centred on their means over each run.*tested whole recordings/)
    expect(scoreFile(columns, { split: { folds: 5 }, device: { centre: true } }).scores.MC3).toBeLessThan(0.1)
  })

  it('are not made of a stray blank line, across which the clock runs on', () => {
    const runsWith = (pause) => {
      const rows = u.map(
        (value, k) => `${k === 500 ? '\n' : ''}${k + (k < 500 ? 0 : pause)},${value},${u[k - 1] ?? 0}`,
      )
      const [table] = readTables(Buffer.from(['time,u,x', ...rows].join('\n')), 'a')
      const draft = { task: { kind: 'memory', file: 'a' }, device: { kind: 'recorded', file: 'a' } }
      return resolveStudy(draft, { task: table, device: table }).device.runs
    }
    expect([runsWith(0), runsWith(60)]).toEqual([undefined, [500, 520]])
  })

  it('are warned of if they repeat one input', () => {
    const columns = { ...runsOf(() => lagged(inputs[0], 1)), u: inputs.flatMap(() => inputs[0]) }
    expect(scoreFile(columns, { split: { folds: 3 } }).warnings).toHaveProperty(['test-repeats-training'])
  })
})

describe('a standard error', () => {
  it.each([
    ['independent', undefined, (seed) => draws(seed, 900)],
    ['slow', undefined, (seed) => smooth(seed, 900, 0.8).map((v) => 0.6 * v)],
    ['slow', 5, (seed) => smooth(seed, 900, 0.8).map((v) => 0.6 * v)],
  ])('is the scatter of the score over new recordings, with %s noise and %s folds', (_, folds, noiseOf) => {
    const all = between(1, 61).map((seed) => {
      const [own, noise] = [draws(seed, 900), noiseOf(1000 + seed)]
      const columns = { u: own, x: own.map((v, k) => v + 0.6 * noise[k]) }
      return scoreFile(columns, {
        task: { kind: 'capacity', maxOrder: 1 },
        split: { folds },
        measures: ['standardError'],
      }).scores
    })
    const ratio =
      meanOf(all.map((scores) => scores['se:C1'])) / Math.sqrt(varianceOf(all.map(({ C1 }) => C1)))
    // Sixty recordings give their own scatter to about a tenth.
    expect(ratio).toBeGreaterThan(0.75)
    expect(ratio).toBeLessThan(1.3)
  })

  it('is told of every recording, and joins its stored scores only as a measure', () => {
    const columns = { u, x: noisy(lagged(u, 1), 2, 0.5) }
    const [plain, measured] = [[], ['standardError']].map((measures) => scoreFile(columns, { measures }))
    expect(Object.keys(plain.scores).at(-1)).toBe('MCsum')
    expect(measured.scores).toMatchObject(plain.scores)
    expect(plain.findings[0]).toContain(`± ${measured.scores['se:MCsum'].toPrecision(2)} (standard error)`)
    expect(plain.methods).toContain('block bootstrap')
  })
})

describe('what is chosen on validation data', () => {
  it('is a large ridge for many noisy responses, and a small one for exact ones', () => {
    const short = u.slice(0, 200)
    const many = Object.fromEntries(between(0, 110).map((c) => [`x${c}`, noisy(short, 20 + c, 5)]))
    const settings = (readout) => ({
      task: { kind: 'capacity', maxOrder: 1 },
      device: { scale: 'each' },
      readout,
    })
    const chosen = scoreFile({ u: short, ...many }, settings({ ridgeChoice: 'validation' })).scores
    expect(scoreFile({ u: short, ...many }, settings({})).scores.C1).toBeLessThan(0)
    expect(chosen.C1).toBeGreaterThan(0.6)
    expect(chosen.chosenRidge).toBeGreaterThanOrEqual(10)
    const exact = scoreFile(
      { u, ...delayLine(u, [1, 2]) },
      { task: { maxDelay: 2 }, readout: { ridgeChoice: 'validation' } },
    )
    expect(exact.scores.MCsum).toBeCloseTo(2, 4)
  })

  it('leaves a device that predicts nothing with the error of guessing the mean', () => {
    const useless = { a: draws(31, u.length), b: draws(32, u.length) }
    const task = { kind: 'series', inputs: ['u'], horizon: 1 }
    const { scores } = scoreFile(
      { u, ...useless },
      { task, readout: { ridgeChoice: 'validation' }, split: { folds: 5 } },
    )
    expect(scores['nrmse:u']).toBeCloseTo(1, 1)
  })

  it('is as many past inputs as help, which beat a device that a line through the present input flatters', () => {
    const y = noisy(
      u.map((v, k) => v + (u[k - 3] ?? 0) - (u[k - 7] ?? 0)),
      5,
      0.1,
    )
    const columns = { u, y, ...delayLine(u.map(Math.tanh), [0, 3]) }
    const settings = {
      task: { kind: 'series', inputs: ['u'], targets: ['y'], horizon: 0 },
      baselines: ['linear', 'history'],
    }
    const { scores, findings } = scoreFile(columns, settings)
    // What is left is the noise, or one or two of the three terms.
    expect(scores['history:nrmse:y']).toBeCloseTo(0.1 / Math.sqrt(3), 2)
    expect(scores['nrmse:y']).toBeCloseTo(Math.sqrt(1 / 3), 1)
    expect(scores['linear:nrmse:y']).toBeCloseTo(Math.sqrt(2 / 3), 1)
    expect(scores.chosenHistory).toBeGreaterThanOrEqual(8)
    expect(findings.join(' ')).toMatch(
      /Line through the last \d+ inputs: 0\.05.*does worse than a line through past inputs/,
    )
    expect(scoreFile(columns, { ...settings, historyLength: 4 }).scores['history:nrmse:y']).toBeCloseTo(
      Math.sqrt(1 / 3),
      1,
    )
  })
})

describe('one decision for each recording', () => {
  /** Sorted by class, with 25 rows in each of 60. */
  const recordings = between(0, 60).map((r) => ({ r, label: r < 20 ? 'a' : r < 40 ? 'b' : 'c' }))
  const columnsOf = (signals) => ({
    recording: recordings.flatMap(({ r }) => new Array(25).fill(r)),
    label: recordings.flatMap(({ label }) => new Array(25).fill(label)),
    ...Object.fromEntries(
      Object.entries(signals).map(([name, signalOf]) => [name, recordings.flatMap(signalOf)]),
    ),
  })
  const shifted =
    (wanted, seed) =>
    ({ r, label }) =>
      draws(seed + r, 25).map((v) => v + 0.6 * +(label === wanted))
  const classify = (columns, task, split = { folds: 5 }, more = {}) =>
    score(
      {
        task: { kind: 'labels', file: 'data.csv', ...task },
        input: { maskLength: 6, gain: 0.4 },
        realisations: 1,
        split,
        ...more,
      },
      { task: tableOf(columns) },
    )
  const faint = columnsOf({ x: shifted('b', 100), y: shifted('c', 200) })

  it('is right where single samples often are not', () => {
    expect(classify(faint, { recordings: 'separate' }).scores.accuracy).toBeLessThan(0.7)
    const run = classify(faint, { decide: 'mean' })
    expect(run.scores).toMatchObject({ chance: 1 / 3 })
    expect(run.scores.accuracy).toBeGreaterThan(0.93)
    expect(
      run
        .single()
        .evaluate()
        .confusion.counts.map((row) => row.reduce((a, b) => a + b)),
    ).toEqual([20, 20, 20])
    expect(run.methods).toContain('averaged over each test recording')
  })

  it('cannot tell a class by what only marks its recording', () => {
    const marks = Object.fromEntries(
      between(0, 40).map((c) => [
        `m${c}`,
        ({ r }) => noisy(new Array(25).fill(draws(r + 1, 40)[c]), 50 * r + c, 0.01),
      ]),
    )
    const { scores } = classify(columnsOf(marks), { decide: 'mean' }, undefined, {
      input: { maskLength: 45, gain: 0.1 },
    })
    expect(scores.accuracy).toBeLessThan(0.5)
  })

  it('is not made for a recording that was partly trained on', () => {
    const alternating = { ...faint, label: faint.recording.map((r) => r % 2) }
    const run = classify(alternating, { decide: 'mean' }, { buffer: 0, train: 1010, test: 490 })
    expect(
      run
        .single()
        .evaluate()
        .confusion.counts.flat()
        .reduce((a, b) => a + b),
    ).toBe(19)
    expect(run.warnings['few-samples']).toContain('19 test recordings')
  })

  it('is refused for a recording of several classes', () => {
    const mixed = { ...faint, label: faint.label.with(30, 'c') }
    expect(() => classify(mixed, { decide: 'mean' })).toThrow('Recording 2 has rows of several classes')
  })

  it('may find a simulated device reset, or as the last recording left it', () => {
    const device = { kind: 'equations', state: { sum: 0 }, update: { sum: 'sum + 1' }, response: 'sum' }
    const stepsTaken = (reset) =>
      tableRows(
        classify(faint, { decide: 'mean', reset }, { folds: 2, buffer: 0 }, { device }).single(),
        'states',
      )
        .filter(({ sample }) => [0, 24, 25, 1475].includes(sample))
        .map(({ step0 }) => step0)
    expect(stepsTaken(true)).toEqual([1, 145, 1, 1])
    expect(stepsTaken(false)).toEqual([1, 145, 151, 8851])
  })
})
