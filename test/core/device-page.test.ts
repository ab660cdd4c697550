import { expect, it } from 'vitest'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { devicePageHtml } from '../../src/core/laboratory/device-page-html'
import { answerTask, buildDevicePage } from '../../src/core/results/device-page'
import { reportDevice } from '../../src/core/results/device-report'
import { gatherResults } from '../../src/core/results/summary'
import { ramps } from '../fitting/synthetic'
import { runStudy, small, tableOf } from './run-study'

const drive = Array.from(ramps([-2, 2], 0.1))
const curveOf = (respond) => ({ drive, response: drive.map(respond) })

function resultsAt(gains, branch1, branch2) {
  return gatherResults(
    runStudy({
      task: { kind: 'capacity' },
      device: { kind: 'measured', branch1: curveOf(branch1), branch2: curveOf(branch2) },
      input: { maskLength: 20, offset: 0 },
      readout: { noise: 0.001 },
      ...small,
      baselines: ['no-hysteresis'],
      search: { pick: 'settings' },
      sweep: [{ parameter: 'input.gain', values: gains }],
    }),
  )
}

const answerOf = (results) => answerTask('run', results, new SeriesCache())

it('hysteresis adds nothing at a drive that stays on one branch, however that beats the mean curve', () => {
  const results = resultsAt(
    [0.9],
    (v) => Math.sin(5 * v),
    (v) => v - Math.sin(5 * v),
  )
  const { score, noHysteresis, hysteresisAdds } = answerOf(results)
  expect(parseFloat(score)).toBeGreaterThan(parseFloat(noHysteresis) + 1)
  expect(hysteresisAdds).toBe('nothing: this drive never switches')
})

it.each([
  [[6.8, 7.4], '+0.3 to +0.9'],
  [[6.2, 7.4], 'not shown'],
  [[6.45, 6.55], 'nothing'],
  [[5, 6], '−1.5 to −0.5'],
  [undefined, undefined],
])(
  'what hysteresis adds is the range %j, against the mean curve at its own best drive',
  (bestRange, adds) => {
    const results = resultsAt([1.5, 2], Math.tanh, Math.sin)
    const { point: best } = results.pick
    const medians = { Csum: [7, 3], 'no-hysteresis:Csum': [4, 6.5] }
    const spreadAt = (point, m) =>
      m < 0 ? null : { median: medians[results.metrics[m].id]?.[point === best ? 0 : 1] ?? 0, mad: 0.1 }
    expect(answerOf({ ...results, spreadAt, bestRange })).toMatchObject({
      noHysteresis: '4 (6.5 at its own best drive)',
      hysteresisAdds: adds,
    })
  },
)

it('a warning stands once, and names its tasks unless it holds for all', () => {
  const results = resultsAt([2], Math.tanh, Math.tanh)
  const answer = answerOf(results)
  const answers = [
    { ...answer, task: 'Memory', warnings: ['All.', 'One.'] },
    { ...answer, task: 'Lorenz', warnings: ['All.'] },
  ]
  const rows = answers.map((own) => ({ study: results.study, answer: own }))
  expect(buildDevicePage('A', results.study, rows).warnings).toEqual(['All.', 'Memory: One.'])
})

it('the report says which answers are not finished', () => {
  const results = resultsAt([2], Math.tanh, Math.tanh)
  const reportOf = (isComplete) => {
    const rows = [{ study: results.study, answer: { ...answerOf(results), isComplete, warnings: [] } }]
    return devicePageHtml(buildDevicePage('A', results.study, rows), undefined, [], '1.0.0')
  }
  expect(reportOf(false)).toContain('not finished')
  expect(reportOf(true)).not.toContain('not finished')
})

it('capacities go on past order 10 only for a device that nears that ceiling', () => {
  const v = ramps([-1, 1, -1], 0.004)
  const orderFor = (respond) => reportDevice({ model: 'curve' }, tableOf({ v, i: v.map(respond) })).maxOrder
  expect(orderFor((x) => 2 * x)).toBe(10)
  expect(orderFor((x) => Math.tanh(20 * (x - 0.3)))).toBeGreaterThan(10)
})
