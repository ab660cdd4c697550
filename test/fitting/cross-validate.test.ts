import { expect, test } from 'vitest'
import { mean, refuse } from '../../src/core/base'
import { compareModels } from '../../src/core/fitting/compare'
import { crossValidate } from '../../src/core/fitting/cross-validate'
import { planHoldOut } from '../../src/core/fitting/hold-out'
import { readMeasurements } from '../../src/core/measurements/read-measurements'
import { tableOf } from '../core/run-study'
import { magnet, ramps, withNoise } from './synthetic'

/** Four like cycles, each a trace of its own and so a fold, whose responses are 0, 1, 2 and 3 throughout. */
const drive = ramps([1, -1, 1], 0.25)
const traces = [0, 1, 2, 3].map((level) => ({ file: 0, drive, response: drive.map(() => level) }))
const training = { traces, range: [-1, 1], holdOut: planHoldOut(traces, [-1, 1]) }

const level = {
  fit: ({ traces }) => mean(traces.flatMap(({ response }) => [...response].filter(Number.isFinite))),
  predict: (value, traces) => traces.map(({ drive }) => drive.map(() => value)),
}

test('each fold is predicted by a fit to the others, and those fits are kept', () => {
  const { parameters, folds, error, heldOut } = crossValidate(level, training)
  expect([parameters, folds]).toEqual([1.5, [2, 5 / 3, 4 / 3, 1].map((value) => expect.closeTo(value, 12))])
  expect(heldOut.map((own) => own[3])).toEqual(folds)
  // Leaving one of n out stretches each miss by n / (n − 1).
  expect(error).toBeCloseTo(4 / 3, 12)
})

test('a model that cannot be fitted to a fold is refused, unless it may skip folds', () => {
  const picky = { ...level, fit: (own) => (own.fold === 0 ? refuse('', 'Too few.') : level.fit(own)) }
  expect(() => crossValidate(picky, training)).toThrow('Too few.')
  const { folds, heldOut } = crossValidate({ ...picky, maySkipFolds: true }, training)
  expect([folds[0], heldOut[0][3], folds[3]]).toEqual([undefined, NaN, 1])
})

test("no model's fit of a fold follows that fold's readings", () => {
  const v = ramps([-2, 2, -2, 2, -2, 2, -2, 2, -2, 2, -2], 0.05)
  const i = withNoise(magnet(v).response, 0.005)
  const compare = (response) =>
    compareModels(readMeasurements({ model: 'auto' }, tableOf({ v, i: response })))
  const plain = compare(i)
  const [folds] = plain.training.holdOut.folds
  const raised = compare(i.map((value, k) => (folds[k] === 1 ? value + 0.2 : value)))
  const shiftOn = (fold, m) =>
    mean(
      raised.trials[m].heldOut[0]
        .map((value, k) => value - plain.trials[m].heldOut[0][k])
        .filter((_, k) => folds[k] === fold),
    )
  expect(raised.trials.map(({ model }) => model.id)).toEqual(['curve', 'two-branch', 'preisach', 'dynamic'])
  // The other folds' fits see the raised cycle, which is about a quarter of their readings.
  for (const m of [0, 1, 2, 3])
    expect([Math.abs(shiftOn(1, m)) < 0.001, shiftOn(2, m) > 0.03]).toEqual([true, true])
})

test('a response too small to square is refused in one line', () => {
  const v = ramps([-1, 1, -1, 1], 0.05)
  const measurements = readMeasurements(
    { drive: 'v', response: 'i' },
    tableOf({ v, i: v.map((x) => 1e-200 * (2 + x)) }),
  )
  expect(() => compareModels(measurements)).toThrow(/^device\.response: The response does not vary\.[^\n]*$/)
})
