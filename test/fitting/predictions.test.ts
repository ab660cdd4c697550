// Predicted scores, against devices whose truth is known. bench/lab holds many more cases.
import { describe, expect, it } from 'vitest'
import { ROW_DURATION, setUpExperiment, SPLIT, tasks } from '../../bench/lab/experiment.mjs'
import { joinTables } from '../../src/core/data/file-settings'
import { readTables } from '../../src/core/data/read'
import { curveAt } from '../../src/core/devices/curve'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { runFigure } from '../../src/core/figures/run-figure'
import { findWarnings } from '../../src/core/results/checks/checks'
import { answerTask, buildDevicePage } from '../../src/core/results/device-page'
import { reportDevice } from '../../src/core/results/device-report'
import { describeFindings } from '../../src/core/results/findings'
import { writeMethods } from '../../src/core/results/methods/methods'
import { withUncertainties } from '../../src/core/results/uncertainty'
import { gatherResults, rangeAt } from '../../src/core/results/summary'
import { fitStudy } from '../../src/core/study/fit-study'
import { accelerateThisFile } from '../accelerate'
import { medians, runStudy, small, tableOf } from '../core/run-study'
import { fitFiles } from './fit'
import { ramps, withNoise } from './synthetic'

accelerateThisFile()

function fitExperiment(name) {
  const experiment = setUpExperiment(name, 7)
  const data = { device: joinTables(experiment.files.map((text) => readTables(Buffer.from(text), 'a.csv'))) }
  const { readoutNoise } = reportDevice({ model: 'auto' }, data.device)
  const study = {
    device: { kind: 'measured', file: 'a.csv', model: 'auto' },
    readout: { noise: readoutNoise },
  }
  return { experiment, data, study }
}

it.each([
  ['no-hysteresis/from-zero', 0.15],
  ['preisach/spikes', 0.15],
  ['memristor/probe', 0.1],
  ['preisach/8-bit', 0.3],
])('%s has its summed capacity predicted within %d, and within its range', (name, tolerance) => {
  const { experiment, data, study } = fitExperiment(name)
  const { mask, gain, truth } = experiment.scoreTruly('Csum')
  const input = { mask, gain, offset: 0, stepDuration: ROW_DURATION }
  const scores = medians(
    { ...study, task: tasks.Csum.task, input, split: SPLIT, realisations: 1, measures: ['range'] },
    data,
  )
  expect(Math.abs(scores.Csum / truth - 1)).toBeLessThan(tolerance)
  // The truth has other inputs and other noise, which are worth about 5%.
  expect(scores['low:Csum']).toBeLessThan(1.05 * truth)
  expect(scores['high:Csum']).toBeGreaterThan(0.95 * truth)
})

it('a curve keeps a true corner', () => {
  const v = ramps([-1, 1, -1], 0.005)
  const { curve } = fitFiles(
    [
      {
        v,
        i: withNoise(
          v.map((x) => Math.min(x, 0.3)),
          0.001,
        ),
      },
    ],
    { model: 'curve' },
  ).device
  expect(curve.drive.length).toBeLessThan(6)
  expect([0.28, 0.32].map((x) => curveAt(curve, x))).toEqual([0.28, 0.3].map((y) => expect.closeTo(y, 2.5)))
})

describe('the range of a lone major loop', () => {
  const { data, study } = fitExperiment('preisach/major')
  const draft = { ...study, task: { kind: 'capacity', maxOrder: 8 }, input: { maskLength: 20 }, ...small }
  const sweep = [{ parameter: 'input.gain', values: [0.6, 1] }]
  const resultsOf = (more) => gatherResults(runStudy({ ...draft, ...more }, data))
  const methodsOf = ({ study }) =>
    writeMethods([{ study, appVersion: '1', svdFallbacks: 0, done: 1, total: 1 }]).paragraphs[0]
  const [plain, ranged] = [resultsOf({}), resultsOf({ measures: ['range'] })]

  it('holds the score of every mask, and changes none', () => {
    const { scores } = ranged.masks
    expect(scores.Csum).toEqual(plain.masks.scores.Csum)
    scores.Csum.forEach((score, r) => {
      expect(scores['low:Csum'][r]).toBeLessThan(score)
      expect(scores['high:Csum'][r]).toBeGreaterThanOrEqual(score)
    })
  })

  it('leads the findings, since it is wide, and is explained in the methods', () => {
    expect(describeFindings(ranged).slice(0, 2)).toEqual([
      expect.stringMatching(/too wide to be of use\. To narrow it, measure the probe/),
      expect.stringMatching(/ranges from [\d.]+ to [\d.]+\. That is its uncertainty/),
    ])
    expect(methodsOf(ranged)).toMatch(/plausible range.*not a confidence interval/)
  })

  it('is said to be missing where it was not asked for', () => {
    expect(describeFindings(plain)[0]).toMatch(/add the measure "Plausible range"/)
    expect(methodsOf(plain)).toContain('was not estimated')
  })

  it('is drawn around bars and lines, from its low end to its high one', () => {
    for (const results of [ranged, resultsOf({ measures: ['range'], sweep })]) {
      const { legend, panels } = runFigure(results, { metrics: ['Csum'] })
      const last = results.axes.length
      const ends = ['low:Csum', 'high:Csum'].map(
        (id) =>
          results.spreadAt(
            last,
            results.metrics.findIndex((own) => own.id === id),
          ).median,
      )
      expect(legend.map(({ name }) => name)).toContain('Plausible range')
      expect(
        panels[0].marks.filter(({ dash }) => dash === 'dotted').map(({ points }) => points.at(-1)[1]),
      ).toEqual(ends)
    }
  })

  it('heads a map, for the marked cell and its own metric only', () => {
    const grid = [...sweep, { parameter: 'input.offset', values: [0, 0.01] }]
    const [later, recorded] = [[], ['range']].map((measures) =>
      withUncertainties(
        resultsOf({ sweep: grid, measures, search: { pick: 'settings' } }),
        new SeriesCache(),
      ),
    )
    const endsIn = (results, id) =>
      runFigure(results, { style: 'map', metrics: [id] })
        .panels[0].remark.match(/plausible ([\d.]+) to ([\d.]+)/)
        ?.slice(1)
        .map(Number)
    const storedEnds = (id) => rangeAt(recorded, recorded.pick.point, id).map((end) => +end.toPrecision(3))
    expect(endsIn(later, 'Csum')).toEqual(storedEnds('Csum'))
    expect(endsIn(later, 'C2')).toBeUndefined()
    expect(endsIn(recorded, 'C2')).toEqual(storedEnds('C2'))
  })

  it("is the same at the best drive, whether the run recorded it or not, and leads the device's page", () => {
    const series = new SeriesCache()
    const [later, recorded] = [[], ['range']].map((measures) => {
      const results = withUncertainties(resultsOf({ sweep, measures, search: { pick: 'settings' } }), series)
      return buildDevicePage('A', results.study, [
        { study: results.study, answer: { ...answerTask('run', results, series), warnings: [] } },
      ])
    })
    expect(later.answers[0].plausible).toMatch(/ to /)
    expect(later.answers[0].plausible).toBe(recorded.answers[0].plausible)
    expect(later.unsettled).toMatch(/do not settle.*Capacities.*To narrow it/)
  })
})

it('fitted equations get their noise and a range, which holds the score of the true ones', () => {
  const v = ramps([-1, 1, -1, 0.5, -0.5, 1, -1], 0.02)
  const data = {
    device: tableOf({
      v,
      i: withNoise(
        v.map((x) => Math.tanh(2 * x)),
        0.02,
      ),
    }),
  }
  const device = { kind: 'equations', file: 'a.csv', parameters: { a: 1 }, response: 'tanh(sqrt(a) * V)' }
  const { study } = fitStudy(
    { task: { kind: 'capacity' }, device, input: { maskLength: 20 }, ...small },
    data,
  )
  expect(study.readout.noise).toBeCloseTo(0.02, 2)
  const scores = medians(study, data)
  const truth = medians({ ...study, device: { ...study.device, parameters: { a: 4 } } }, data)
  expect(scores['low:Csum']).toBeLessThan(scores['high:Csum'])
  expect(truth.Csum).toBeGreaterThan(scores['low:Csum'] - 0.005)
  expect(truth.Csum).toBeLessThan(scores['high:Csum'] + 0.005)
  // A fit that cannot be played leaves the range open, and takes no score with it.
  const evidence = { ...study.device.evidence, rivals: [{ a: -1 }] }
  const open = medians({ ...study, device: { ...study.device, evidence } }, data)
  expect([open.Csum, open['low:Csum']]).toEqual([scores.Csum, undefined])
  // Edited equations are no longer those that the other fits belong to.
  expect(truth['low:Csum']).toBeUndefined()
})

it('a device that was not fitted has empty ranges, and a warning', () => {
  const table = runStudy({ task: { kind: 'capacity', maxOrder: 2 }, ...small, measures: ['range'] })
  expect(table.columns.slice(2)).toEqual(
    ['C1', 'C2', 'Csum'].concat(
      ...['low', 'high'].map((end) => ['C1', 'C2', 'Csum'].map((id) => `${end}:${id}`)),
      'svd',
    ),
  )
  expect(table.scores(0, 3)).toEqual([])
  expect(findWarnings({ study: table.study }).map(({ code }) => code)).toEqual(['no-range'])
})
