import { describe, expect, it } from 'vitest'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { FLAGS, outlineFit } from '../../src/core/fitting/sentences/findings'
import { findWarnings } from '../../src/core/results/checks/checks'
import { reportDevice } from '../../src/core/results/device-report'
import { describeFindings } from '../../src/core/results/findings'
import { writeMethods } from '../../src/core/results/methods/methods'
import { gatherResults } from '../../src/core/results/summary'
import { listChanges } from '../../src/core/study/differences'
import { fitStudy } from '../../src/core/study/fit-study'
import { resolveStudy } from '../../src/core/study/resolve'
import { hasSameSettings } from '../../src/core/study/schema'
import { runStudy, small, tableOf } from '../core/run-study'
import { deviation } from './expectations'
import { measure, ramps, straight } from './synthetic'

const methodsOf = (study) =>
  writeMethods([{ study, appVersion: '1', svdFallbacks: 0, done: 1, total: 1 }]).paragraphs[0]
const studyOf = (device, table) =>
  resolveStudy({ task: { kind: 'capacity' }, device: { file: 'a.csv', ...device } }, { device: table })
const withEvidence = (study, changes) => ({
  ...study,
  device: { ...study.device, evidence: { ...study.device.evidence, ...changes } },
})
const v = ramps([-2, 2, -2, 2, -2, 2, -2], 0.04)

describe('a narrow loop that is fitted well', () => {
  // Its branches lie 0.1 apart, and span 4.1.
  const table = tableOf({ v, i: measure(straight(1, 0.05, 1, -0.05, -0.98, 0.98), v, 0.002) })
  const study = resolveStudy({
    ...studyOf({ kind: 'measured', model: 'two-branch' }, table),
    readout: { noise: 0.001 },
  })
  const { evidence } = study.device

  it("keeps the rivals' errors, the reason for its choice and its doubt as numbers", () => {
    const errors = {
      curve: expect.any(Number),
      'two-branch': evidence.heldOutError,
      preisach: expect.any(Number),
      dynamic: expect.any(Number),
    }
    expect(evidence.heldOutError).toBeLessThan(0.003)
    expect(evidence.findings).toEqual(
      expect.arrayContaining([
        {
          code: 'picked',
          model: 'two-branch',
          reason: expect.stringMatching(/best|simpler/),
          best: expect.any(String),
        },
        { code: 'held-out', model: 'two-branch', errors, unit: 'cycles' },
        { code: 'narrow-loop', share: expect.closeTo(0.1 / 4.1, 2) },
      ]),
    )
  })

  it('has that doubt in its methods, and is not said to miss anything', () => {
    expect(methodsOf(study)).toMatch(/NRMSE of 0\.00\d+\. The loop is narrow: it opens by at most 2\.\d%/)
    expect(methodsOf(study)).not.toMatch(/miss|Check|Measure a/)
  })

  it.each([
    ['an earlier release', undefined],
    ['a release with other codes', [{ code: 'unheard-of' }]],
    ['a damaged file', [{ code: 'narrow-loop', share: 'some' }]],
  ])('as saved by %s, keeps its warning and counts as the same settings', (_, findings) => {
    const saved = resolveStudy(withEvidence(study, { findings, doubts: ['As worded then.'] }))
    const series = new SeriesCache({ device: table })
    expect(findWarnings({ study: saved, series })).toEqual([
      { code: 'doubtful-fit', message: 'As worded then.' },
    ])
    expect(methodsOf(saved)).toMatch(/warned that the fit was in doubt\. Only a major loop/)
    expect([hasSameSettings(saved, study), listChanges(saved, study)]).toEqual([true, []])
    expect(hasSameSettings(withEvidence(saved, { heldOutError: 1 }), study)).toBe(false)
  })
})

it('the methods do say so when the model misses much of the data', () => {
  const i = measure(straight(1, 0.5, 1, -0.5, -1, 1), v, 0).map((value, k) => value + (3 * k) / v.length)
  expect(methodsOf(studyOf({ kind: 'measured', model: 'two-branch' }, tableOf({ v, i })))).toContain(
    'misses much of the data',
  )
})

it('a right model of a noisy device has the size of that miss in its methods', () => {
  const i = measure(straight(1, 0.5, 1, -0.5, -1, 1), v, 0.35)
  const methods = methodsOf(studyOf({ kind: 'measured', model: 'two-branch' }, tableOf({ v, i })))
  const [, error] = /noise included, its fit error \(NRMSE\) is (0\.\d+)/.exec(methods)
  expect(Number(error)).toBeCloseTo(0.35 / deviation([...i]), 1.7)
})

it('equations of a single sweep are not set beside models that were never tried', () => {
  const drive = ramps([-1, 1], 0.01)
  const data = { device: tableOf({ v: drive, i: drive.map((x) => 4 * x ** 3) }) }
  const device = { kind: 'equations', file: 'a.csv', parameters: { a: 1 }, response: 'a * V^3' }
  const { statements } = fitStudy({ task: { kind: 'capacity' }, device }, data).study.device.evidence
  expect(statements).toContainEqual(expect.stringMatching(/^Held-out error.*that the fit did not see\.$/))
})

it.each([
  [v, true],
  [ramps([-2, 2, -1, 1, -0.5, 2, -2, 0.4, -2], 0.04), false],
])('equations keep the caveat that only a major loop was measured (%#)', (drive, isStated) => {
  const data = { device: tableOf({ v: drive, i: drive.map((x) => 4 * x ** 3) }) }
  const device = { kind: 'equations', file: 'a.csv', parameters: { a: 1 }, response: 'a * V^3' }
  const { study, summary } = fitStudy(
    { task: { kind: 'capacity' }, device, input: { maskLength: 5 }, ...small },
    data,
  )
  const scores = runStudy(study, data)
  const texts = [
    methodsOf(scores.study),
    describeFindings(gatherResults(scores)).join(),
    JSON.stringify(outlineFit(summary, FLAGS).warnings),
  ]
  expect(texts.map((text) => text.includes('Only a major loop was measured'))).toEqual([
    isStated,
    isStated,
    isStated,
  ])
})

it("a remedy names a flag or a key, whichever its reader has, and leaves a column's name alone", () => {
  const i = measure(straight(1, 0.5, 1, -0.5, -1, 1), v, 0.002)
  const table = tableOf({ 'set device.cycles V1': v, I1: i, 'set device.cycles V2': v, I2: i })
  const { summary, notes } = reportDevice({ model: 'curve', drive: 1, response: 2, cycles: 'first' }, table)
  const { message } = outlineFit(summary, FLAGS).warnings.find(({ code }) => code === 'unused-sweeps')
  expect(message).toMatch(/\(I1 against set device\.cycles V1\) is used\. Set --cycles to "all"/)
  expect(notes).toEqual([message.replace('Set --cycles', 'Set device.cycles')])
})
