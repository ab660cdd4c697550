import { expect, it } from 'vitest'
import { reportDevice } from '../../src/core/results/device-report'
import { studiesFromFit } from '../../src/core/study/fitted-studies'
import { recordingStudyOf } from '../../src/core/study/recording-study'
import { resolveStudy } from '../../src/core/study/resolve'
import { driveOf } from '../fitting/recorder'
import { measure, paperDevice, triangle } from '../fitting/synthetic'
import { medians, small, tableOf } from './run-study'

const v = triangle(3)
const data = { device: tableOf({ v, i: measure(paperDevice, v, 0.011) }) }
const draft = { name: 'Film', device: { kind: 'measured', file: 'a.csv', model: 'auto' } }
const fit = reportDevice(draft.device, data.device)

it('a fit gives a study for each task, with its model, its columns and its noise', () => {
  const studies = studiesFromFit(draft, fit, { tasks: ['capacity', 'lorenz'] })
  const device = { file: 'a.csv', model: 'two-branch', drive: 'v', response: 'i' }
  // The loop spans −1 to 1.3.
  const shared = { device, readout: { noise: expect.closeTo(0.011 / 1.15, 2.7) } }
  expect(studies).toMatchObject([
    { name: 'Film: Capacities', task: { kind: 'capacity' }, ...shared },
    { name: 'Film: Lorenz', task: { kind: 'lorenz' }, ...shared },
  ])
})

it("the user's choices and a verdict reach those studies", () => {
  const doubted = { ...fit, verdict: 'No model.', loop: { ...fit.loop, thresholdSpread: 0.07 } }
  const choices = { tasks: ['memory'], usesLines: true, usesSpread: true, isNoiseless: true }
  const [study] = studiesFromFit(draft, doubted, choices)
  const device = { kind: 'two-branch', a1: expect.closeTo(0.6 / 1.2, 2), thresholdNoise: 0.07 }
  expect(study).toMatchObject({ device, notes: 'No model.' })
  expect(study).not.toHaveProperty('readout')
})

it('a draft that keeps its own task keeps the drive that it gives, and gets the rest from the measurements', () => {
  const own = { ...draft, task: { kind: 'capacity' }, input: { offset: 0.5 } }
  const [{ input, readout, measures }] = studiesFromFit(own, { ...fit, rowDuration: 0.25 })
  expect(input).toEqual({ gain: 2, offset: 0.5, stepDuration: 0.25 })
  expect([readout, measures]).toEqual([{ noise: fit.readoutNoise }, ['range']])
  expect(studiesFromFit({ ...own, readout: { noise: 0 } }, fit)[0].readout).toEqual({ noise: 0 })
})

it("a recording's study has the drive that a measured device set, and adds no noise", () => {
  const played = {
    ...draft,
    task: { kind: 'capacity', maxOrder: 2 },
    input: { maskLength: 6 },
    ...small,
    seed: 3,
  }
  const noisy = {
    ...played,
    readout: { noise: 0.5, bits: 2, ridge: 1e-9 },
    baselines: ['linear', 'no-hysteresis'],
  }
  const resolved = resolveStudy(noisy, data)
  const study = recordingStudyOf(resolved, { kind: 'recorded', file: 'b.csv' })
  expect(study).toMatchObject({ input: { gain: 2 }, readout: { ridge: 1e-9 }, baselines: ['linear'] })
  // V + V² / 4 holds the input and its square in full.
  const i = driveOf({ ...resolved, baselines: [] }).map((drive) => drive + drive ** 2 / 4)
  expect(medians(study, { device: tableOf({ i }) }).Csum).toBeCloseTo(2, 6)
})
