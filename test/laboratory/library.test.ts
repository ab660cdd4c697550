// The library's arrays, against devices whose truth is known.
import { describe, expect, test } from 'vitest'
import {
  fitDevice,
  fitEquations,
  isMistake,
  makeDrive,
  makeProbe,
  replay,
  runStudy,
  scoreRecording,
  scoreStates,
  summarise,
} from '../../src/library'
import { film, oscilloscope } from '../../scripts/pretend-instrument.mjs'
import { draws, lagged } from '../core/own-recordings'
import { smallStudy } from '../main/hyslab'
import { InProcessSandbox } from '../main/in-process'

function record(values, options?) {
  const [time, drive, response] = Object.values(oscilloscope(values, options))
  return { time, drive, response }
}
const mediansOf = (run) => Object.fromEntries(summarise(run).map(({ metric, median }) => [metric, median]))
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
/** With every digit, unlike an instrument's file. */
const exactCsv = (columns) =>
  [
    Object.keys(columns),
    ...Object.values(columns)[0].map((_, k) => Object.values(columns).map((own) => own[k])),
  ].join('\n')

describe('a measured device', () => {
  const measurement = record(makeProbe(-2, 2, { points: 3000 }))
  const fit = fitDevice(measurement, { task: 'mackey-glass' })

  test("has the command's fit, which predicts a drive that it has not seen", async () => {
    const box = new InProcessSandbox()
    const told = JSON.parse(await box.succeed('loop', box.write('m.csv', exactCsv(measurement)), '--json'))
    expect(fit).toMatchObject({
      model: 'preisach',
      errors: told.errors,
      noise: told.noise,
      warnings: told.warnings,
    })
    const drive = [-2, 2, ...draws(3, 500).map((u) => 1.8 * u)]
    const truth = drive.map(film())
    const { prediction, nrmse } = replay(fit.study, { drive, response: truth }, fit.files)
    expect(nrmse).toBeLessThan(0.03)
    expect(replay(fit.study, { drive }, fit.files)).toMatchObject({ prediction, nrmse: undefined })
    expect(codesOf(replay(fit.study, { drive: [0, 5, -5] }, fit.files))).toEqual(['beyond-measured-range'])
  })

  test('has its best drive confirmed by the true device, and refuted by another', () => {
    const study = {
      ...fit.study,
      realisations: 2,
      split: { buffer: 100, train: 1500, test: 800 },
      baselines: [],
    }
    expect(codesOf(makeDrive(study, fit.files))).toContain('not-best-drive')
    const best = makeDrive(study, fit.files, { best: true, points: 100_000, hold: 1 })
    expect(best.drive.length).toBeLessThanOrEqual(100_000)
    const result = scoreRecording(best.study, record(best.drive, { early: 100, seed: 7 }), fit.files)
    expect(result).toMatchObject({ outcome: 'agrees', comparison: [best.prediction], warnings: [] })
    const { response } = record(best.drive, { device: (v) => 3 * v, early: 40 })
    const settings = { 'device.start': 40, 'device.rowsPerStep': 1 }
    expect(codesOf(scoreRecording(best.study, { response }, fit.files, { settings }))).toContain(
      'hardware-disagrees',
    )
    const late = { settings: { ...settings, 'device.start': 39 } }
    expect(codesOf(scoreRecording(best.study, { response }, fit.files, late))).toContain('doubtful-alignment')
  })

  test('is not confirmed by a recording that it was fitted to', () => {
    const small = {
      ...smallStudy,
      input: { gain: 1.5, maskLength: 8 },
      split: { buffer: 10, train: 200, test: 100 },
    }
    const recording = record(makeDrive(small).drive)
    const { study, files } = fitDevice(recording, { model: 'preisach' })
    const again = makeDrive({ ...small, device: study.device, readout: study.readout }, files)
    const { outcome, findings } = scoreRecording(again.study, recording, files)
    expect([outcome, findings[0]]).toEqual(['unsettled', expect.stringContaining('part of the fit')])
  })

  test('is fitted to several records, of which it keeps its own copy', () => {
    const halves = [record(makeProbe(-2, 2, { points: 800 })), record(makeProbe(-1, 1, { points: 800 }))]
    const { study, files } = fitDevice(halves, { model: 'curve' })
    expect(study.device).toMatchObject({ model: 'curve', moreFiles: ['measurement 2'] })
    const before = replay(study, { drive: [0, 1] }, files).prediction
    for (const { response } of halves) response.fill(0)
    expect(replay(study, { drive: [0, 1] }, files).prediction).toEqual(before)
  })
})

test('equations get the time constant of a low-pass filter', () => {
  const time = Array.from({ length: 400 }, (_, k) => (k + 1) / 2)
  const drive = time.map((t) => Math.sin(t ** 2 / 200))
  let x = 0
  const response = drive.map((v) => (x = v + (x - v) * Math.exp(-0.5 / 3)))
  const device = {
    kind: 'equations',
    parameters: { tau: 1 },
    state: { x: 0 },
    derivative: { x: '(V - x) / tau' },
    response: 'x',
  }
  const { study, files, uncertainties } = fitEquations(
    { task: { kind: 'memory' }, device },
    { drive, response, time },
  )
  expect(study.device.parameters.tau).toBeCloseTo(3, 3)
  expect(uncertainties.tau).toBeLessThan(1e-3)
  expect(replay(study, { drive: [1, 1], time: [3, 6] }, files).prediction[1]).toBeCloseTo(1 - Math.exp(-2), 3)
})

test("a drive is the command's, for any mask", async () => {
  const box = new InProcessSandbox()
  const told = await box.succeed('drive', box.write('s.json', smallStudy), '--mask=3', '--hold=2')
  const values = told
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[2]))
  expect([...makeDrive(smallStudy, {}, { mask: 3, hold: 2 }).drive]).toEqual(values)
})

describe('states in memory', () => {
  const u = draws(1, 1000)
  const taps = [1, 2, 3].map((delay) => lagged(u, delay))
  const states = u.map((_, k) => Float32Array.from(taps, (tap) => tap[k]))

  test("of a delay line remember just its delays, with the command's numbers", async () => {
    const run = scoreStates(u, states, {
      task: { kind: 'memory', maxDelay: 5 },
      settings: { 'split.folds': 4 },
    })
    const { MC0, MC3, MC4, MCsum, MC6 } = mediansOf(run)
    expect([MC0, MC3, MC4, MCsum].map((score) => Math.abs(+score.toFixed(1)))).toEqual([0, 1, 0, 3])
    expect(MC6).toBeUndefined()
    const box = new InProcessSandbox()
    box.write(
      'r.csv',
      exactCsv({ u, ...Object.fromEntries(taps.map((tap, c) => [`x${c}`, tap.map(Math.fround)])) }),
    )
    const flags = ['--input=u', '--set=task.maxDelay=5', '--set=split.folds=4', '--json']
    expect(summarise(run)).toEqual(JSON.parse(await box.succeed('score', 'r.csv', ...flags)).summary)
  })

  test('may be one response, and the input among them is a warning', () => {
    expect(
      mediansOf(
        scoreStates(
          u,
          u.map((v) => v * v),
          { task: 'capacity' },
        ),
      ).C2,
    ).toBeCloseTo(1, 4)
    expect(codesOf(scoreStates(u, u))).toContain('input-among-responses')
  })

  test("can stand in for any study's file", () => {
    const study = { ...smallStudy, split: {}, task: { kind: 'series', file: 'x.csv', inputs: ['x'] } }
    const x = u.map((_, k) => Math.sin(k / 3))
    expect(runStudy(study, { 'x.csv': { x } })).toEqual(
      runStudy(study, { 'x.csv': Buffer.from(exactCsv({ x })) }),
    )
  })

  test.each([
    ['one row for each sample', () => scoreStates(u, taps)],
    ['not as long as the first', () => scoreStates(u, states.with(5, [1]))],
    ['Item 2 is not a number', () => scoreStates(u.with(2, null), states)],
    ['there is no number', () => scoreStates(u, states.with(5, [1, NaN, 1]))],
    ['Choose a kind', () => scoreStates(u, states, { task: 'lorenz' })],
    ['arrays of one length', () => fitDevice({ drive: u, response: u.slice(1) })],
    ['response: This is empty', () => fitDevice({ drive: u })],
    ['no measurement', () => fitDevice([])],
    ['magic', () => fitDevice(record(makeProbe(-2, 2, { points: 800 })), { model: 'magic' })],
    ['two numbers', () => makeProbe(0, NaN)],
    ['a study that searches', () => makeDrive(smallStudy, {}, { best: true })],
    ['each node', () => makeDrive({ ...smallStudy, network: { nodes: 2 } })],
  ])('a mistake says: %s', (words, call) => {
    expect(call).toThrow(expect.toSatisfy((error) => isMistake(error) && error.message.includes(words)))
  })
})
