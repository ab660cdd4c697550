import { describe, expect, it } from 'vitest'
import { withValue } from '../../src/core/base/paths'
import { measureSpread } from '../../src/core/base/statistics'
import { Evaluator } from '../../src/core/engine/evaluator'
import { planUnits } from '../../src/core/engine/plan'
import { ScoreTable } from '../../src/core/engine/score-table'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { summaryCsv } from '../../src/core/results/csv'
import { listSpreads, summarise } from '../../src/core/results/summary'
import { idsOf, indexOfMetric } from '../../src/core/tasks/metric'
import { medians, runStudy } from './run-study'

const small = {
  task: { kind: 'capacity', maxOrder: 3 },
  input: { maskLength: 12 },
  readout: { stateDelays: [2] },
  split: { buffer: 10, train: 300, test: 100 },
  realisations: 5,
}

it('a spread has the median, unscaled MAD and interpolated quartiles', () => {
  expect(measureSpread([10, 1, 4, 2])).toEqual({ median: 3, mad: 1.5, q25: 1.75, q75: 5.5, n: 4 })
})

it('Csum is summed per mask', () => {
  const table = runStudy(small)
  const [c1, c2, c3, sum] = [0, 1, 2, 3].map((metric) => table.scores(0, metric))
  expect(sum).toEqual(c1.map((value, r) => value + c2[r] + c3[r]))
})

it('the summary CSV has the swept paths, then numbers that round-trip', () => {
  const summary = summarise(
    runStudy({ ...small, sweep: [{ parameter: 'device.a1', from: 0.1, to: 0.5, steps: 3 }] }),
  )
  const lines = [...summaryCsv(summary)].join('').split('\n')
  expect(lines[0]).toBe('device.a1,metric,median,mad,q25,q75,n')
  expect(lines[6]).toBe(['0.3', 'C2', ...Object.values(summary.spreadAt(1, 1))].join())
})

describe('each point of a sweep equals the study run at that value', () => {
  it.each([
    ['device.a2', [0.1, 0.9]],
    ['device.b2', [-0.2, 0.3]],
    ['readout.ridge', [1, 0, 1e-3]],
    ['device.thresholdNoise', [0, 0.2]],
    ['device.initialBranch', [1, 2]],
    ['input.gain', [1.5, 3]],
    ['input.maskLength', [3, 70]],
    ['readout.stateDelays.0', [1, 10]],
    ['split.train', [100, 200]],
    ['task.maxOrder', [4, 2]],
    ['realisations', [2, 7]],
    ['seed', [5, 6]],
  ])('%s', (parameter, values) => {
    const summary = summarise(runStudy({ ...small, sweep: [{ parameter, values }] }))
    const [{ metrics }, points] = [summary, listSpreads(summary)]
    values.forEach((value, p) => {
      const alone = medians(withValue(small, parameter, value))
      expect(idsOf(metrics).filter((_, m) => points[p][m])).toEqual(Object.keys(alone))
      for (const [metric, median] of Object.entries(alone))
        expect(points[p][indexOfMetric(metrics, metric)].median).toBeCloseTo(median, 6)
    })
  })
})

describe('the plan', () => {
  const sweep = [
    { parameter: 'device.a1', values: [0.2, 0.4, 0.9] },
    { parameter: 'input.gain', values: [2, 3] },
  ]
  const whole = runStudy({ ...small, sweep })

  it('covers every point with one mask first, sharing the points that can share', () => {
    expect([...planUnits(new ScoreTable(whole.study))].slice(0, 2)).toEqual([
      { points: [0, 2, 4], realisations: [0] },
      { points: [1, 3, 5], realisations: [0] },
    ])
  })

  it('resumes from any subset of rows to the same bits', () => {
    const table = new ScoreTable(whole.study)
    table.add(whole.rows().filter((_, at) => Math.floor(at / table.columns.length) % 3 === 0))
    const evaluator = new Evaluator(whole.study, new SeriesCache())
    for (const unit of [...planUnits(table)].reverse()) table.add(evaluator.evaluate(unit))
    expect(table.rows()).toEqual(whole.rows())
    expect([...planUnits(table)]).toEqual([])
  })
})
