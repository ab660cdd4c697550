import { describe, expect, it } from 'vitest'
import { devices } from '../../bench/lab/devices.mjs'
import { play } from '../../src/core/devices/device-model'
import { dynamicModel } from '../../src/core/devices/dynamic'
import { reportDevice } from '../../src/core/results/device-report'
import { writeMethods } from '../../src/core/results/methods/methods'
import { studiesFromFit } from '../../src/core/study/fitted-studies'
import { resolveStudy } from '../../src/core/study/resolve'
import { fitFiles, randomSteps, timesOf } from './fit'
import { ramps, withNoise } from './synthetic'

/** One state that chases the drive at the rate 2, and is the response. */
const chasing = (clock, stepDuration?) =>
  dynamicModel(
    {
      driveRange: [-1, 1],
      rowDuration: 0.5,
      base: [0],
      states: [{ clock, logRate: [Math.LN2], target: [0, 1], gain: [1] }],
    },
    stepDuration,
  )

it('a state that moves with time relaxes exponentially, by the duration of a step', () => {
  // The rate is 2 for each row of 0.5, which is a time constant of 0.25.
  expect([...play(chasing('time', 0.1).start(), [0, 1, 1, 1])]).toEqual(
    [0, 0.1, 0.2, 0.3].map((t) => expect.closeTo(1 - Math.exp(-t / 0.25), 12)),
  )
  expect(play(chasing('time').start(), [0, 1])[1]).toBeCloseTo(1 - Math.exp(-2), 12)
})

it("a state that moves with the drive follows Dahl's solution, in one step as in many", () => {
  // The gap y = V − x has dy/dV = 1 ∓ 2y.
  const up = (1 - Math.exp(-2 * 0.8)) / 2
  const down = -0.5 + (up + 0.5) * Math.exp(-2 * 1.1)
  for (const drive of [[0, 0.8, -0.3], ramps([0, 0.8, -0.3], 0.01)])
    expect(play(chasing('travel').start(), drive).at(-1)).toBeCloseTo(-0.3 - down, 4)
  expect(chasing('travel').playTimed).toBeUndefined()
})

const timed = (device, v, rowDuration = 0.01) => ({
  time: timesOf(v, rowDuration),
  v,
  i: withNoise(device(v), 0.003),
})
const sweepsAt = (step) => ramps([0, 1, -1, 1, -1, 1, -1, 0], step)

describe('a volatile memristor', () => {
  const memristor = devices.memristor(() => 1)
  const fit = fitFiles([0.01, 0.04].map((step) => timed(memristor, sweepsAt(step))))
  // The rest is in rows with no response. This device does not start at rest, and its model does.
  const stepsAfterRest = timed(memristor, randomSteps(1300).fill(0, 0, 300))
  stepsAfterRest.i.fill(NaN, 0, 300)

  it('is found from sweeps at two rates, and predicted on steps', () => {
    expect([fit.chosen, fit.device.evidence.verdict]).toEqual(['dynamic', undefined])
    expect(fit.findings).toContainEqual({ code: 'relaxes', rowDuration: 0.01 })
    expect(fit.errorOn(stepsAfterRest)).toBeLessThan(0.01)
  })

  it('is found from a record so fast that its start, which is not at rest, lasts a whole cycle', () => {
    const { errorOn } = fitFiles(
      [0.01, 0.1].map((step) => timed(memristor, sweepsAt(step))),
      { model: 'dynamic' },
    )
    expect(errorOn(stepsAfterRest)).toBeLessThan(0.01)
  })

  it('gets studies at the pace of its measurements, whose methods say so', () => {
    const draft = { name: 'Film', device: { kind: 'measured', file: 'a.csv' } }
    const report = reportDevice({ model: 'auto', drive: 'v', response: 'i' }, fit.table)
    const [ready] = studiesFromFit(draft, report, { tasks: ['memory'] })
    expect(ready).toMatchObject({ input: { stepDuration: 0.01 }, baselines: ['linear', 'no-hysteresis'] })
    const study = resolveStudy(ready, { device: fit.table })
    const { paragraphs } = writeMethods([{ study, appVersion: '1', svdFallbacks: 0, done: 1, total: 1 }])
    expect(paragraphs[0]).toMatch(
      /by a dynamic model.*where s was the time.*A mask step lasted 0\.01.*plausible range/,
    )
  })

  it('is given no time constant from one rate, though its range allows for one', () => {
    const { codes, device } = fitFiles([timed(memristor, sweepsAt(0.02))], { model: 'dynamic' })
    const clocksOf = ({ dynamic }) => dynamic?.states.map(({ clock }) => clock) ?? []
    expect([codes.includes('relaxes'), codes.includes('rate-untested')]).toEqual([false, true])
    expect(clocksOf(device)).not.toContain('time')
    expect(device.rivals.flatMap(clocksOf)).toContain('time')
  })
})

it('a device that does not depend on the rate is given no lag, by any model', () => {
  const boucWen = devices['bouc-wen'](() => 1)
  const reversals = ramps([1, 0.6, 1, 0.2, 1, -0.2, 1, -0.6, 1, -1, 1], 0.04)
  const fit = fitFiles([ramps([1, -1, 1, -1, 1], 0.02), reversals].map((v) => timed(boucWen, v)))
  expect(fit.trials.map(({ timeConstant }) => timeConstant)).toEqual([0, 0, 0, 0])
  expect(fit.codes).not.toContain('relaxes')
})

it('nor is it given a time constant by a single sine, whose speed does vary', () => {
  const sine = Float64Array.from({ length: 900 }, (_, k) => Math.cos((Math.PI * k) / 150))
  const fit = fitFiles(
    [
      timed(
        devices['jiles-atherton'](() => 1),
        sine,
      ),
    ],
    { model: 'dynamic' },
  )
  expect(fit.trials.map(({ timeConstant }) => timeConstant)).toEqual([0, 0, 0, 0])
  expect([fit.codes.includes('relaxes'), fit.codes.includes('rate-untested')]).toEqual([false, true])
})

it('a curve behind a lag, at one rate, is said to explain its loop as well', () => {
  function lagged(drive) {
    let felt = drive[0]
    return drive.map((v) => Math.tanh(2 * (felt += (v - felt) * (1 - Math.exp(-1 / 5)))))
  }
  const fit = fitFiles([timed(lagged, ramps([1, -1, 1, -1, 1, -1, 1], 0.02))])
  expect(fit.device.lag).toBeUndefined()
  expect(fit.findings).toContainEqual({ code: 'lag-explains', error: expect.closeTo(0.004, 2) })
  expect(fit.device.rivals).toContainEqual(
    expect.objectContaining({ model: 'curve', lag: expect.closeTo(0.05, 2) }),
  )
})
