import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../../src/core/base/input-error'
import { expectMemristorFound, expectNear, fitSweep } from './expectations'
import { magnet, measure, memristor, paperDevice, ramps, triangle, withNoise } from './synthetic'

const device = memristor(0.4)
const drive = triangle(3)
const held = Float64Array.from([...drive].flatMap((v) => Array(Math.abs(v) === 2 ? 300 : 3).fill(v)))

test.each([
  ['holds and repeated values', held, 3],
  ['a sine', Float64Array.from({ length: 1900 }, (_, i) => 2 * Math.sin(i / 100 + 2)), 3],
  ['a start in mid-cycle and an incomplete last cycle', ramps([0.5, 2, -2, 2, -2, 2, 1]), 2],
  ['cycles too small to switch', ramps([0, 0.5, -0.5, 1.1, -1.5, 2, -2, 2, -0.5, 0.5, -0.5]), 4],
])('%s', (_, sweep, cycles) => {
  expectMemristorFound(sweep, cycles)
})

test('noise on the recorded drive, larger than its step, makes no false turns', () => {
  const fit = fitSweep(withNoise(drive, 0.03, 2), measure(device, drive, 0.005))
  expect(fit.cycles).toBe(3)
  expectNear(fit.thresholdLow, device.low, 0.04)
  expectNear(fit.thresholdHigh, device.high, 0.04)
})

const responses = [
  measure(paperDevice, drive, 0.01),
  measure(device, drive, 0.005).map(Math.abs),
  withNoise(magnet(drive, { jitter: 0.03 }).response, 0.01),
  withNoise(drive.map(Math.tanh), 0.01),
]

test('the fit does not depend on the units', () => {
  const unit = fc.integer({ min: -12, max: 9 }).map((power) => 10 ** power)
  const numbers = (response: Float64Array, x: number, y: number) => {
    const fit = fitSweep(
      drive.map((v) => v * x),
      response.map((value) => value * y),
    )
    const drives = [fit.thresholdLow, fit.thresholdHigh, fit.thresholdSpread ?? 0, fit.lines.thresholdHigh]
    const responses = [...fit.branch1.response, ...fit.branch2.response, fit.lines.b1, fit.lines.a2 * x]
    return [fit.fitError, ...drives.map((v) => v / x), ...responses.map((value) => value / y)]
  }
  fc.assert(
    fc.property(fc.constantFrom(...responses), unit, unit, (response, x, y) => {
      expect(numbers(response, x, y)).toEqual(
        numbers(response, 1, 1).map((value) => expect.closeTo(value, 7)),
      )
    }),
    { numRuns: 40, seed: 1 },
  )
})

test('wherever the thresholds are put, the result is plain JSON with curves that span the range', () => {
  const threshold = fc.option(
    fc.integer({ min: -250, max: 250 }).map((hundredths) => hundredths / 100),
    { nil: undefined },
  )
  fc.assert(
    fc.property(
      fc.constantFrom(...responses),
      threshold,
      threshold,
      (response, thresholdLow, thresholdHigh) => {
        fc.pre(!(Number(thresholdLow) > Number(thresholdHigh)))
        const fit = fitSweep(drive, response, { thresholdLow, thresholdHigh })
        expect(JSON.stringify(fit)).not.toContain('null')
        for (const model of [fit, fit.lines]) {
          expect(model.thresholdLow).toBe(thresholdLow ?? Math.min(model.thresholdLow, model.thresholdHigh))
          expect(model.thresholdHigh).toBe(thresholdHigh ?? Math.max(model.thresholdLow, model.thresholdHigh))
        }
        for (const { drive: knots } of [fit.branch1, fit.branch2]) {
          expect([knots[0], knots.at(-1)]).toEqual([-2, 2])
          expect(knots).toEqual([...new Set(knots)].sort((a, b) => a - b))
          expect(knots.length).toBeLessThanOrEqual(100)
        }
      },
    ),
    { numRuns: 100, seed: 1 },
  )
})

test.each([
  ['a constant drive', new Float64Array(50), 'drive is constant'],
  ['a single direction', ramps([2, -2]), 'only swept down'],
  ['a sawtooth', Float64Array.from({ length: 300 }, (_, i) => i % 100), 'only swept up'],
  [
    'wiggles on a trend',
    Float64Array.from({ length: 600 }, (_, i) => i + 30 * Math.sin(i / 2)),
    'only swept up',
  ],
  ['half a loop', ramps([0, 2, -2]), 'incomplete'],
  ['too few points', ramps([0, 2, 0], 0.5), 'at least 12 points'],
])('%s is refused', (_, sweep, cause) => {
  const attempt = () => fitSweep(sweep, sweep.map(Math.tanh))
  expect(attempt).toThrow(InputError)
  expect(attempt).toThrow(cause)
})

test('a constant response, an infinite one and impossible thresholds are refused', () => {
  expect(() => fitSweep(drive, new Float64Array(drive.length))).toThrow('response does not vary')
  expect(() => fitSweep(drive.with(6, NaN), drive)).toThrow('Point 7 is not a finite number')
  expect(() => fitSweep(drive, drive.with(5, Infinity))).toThrow('Point 6 is not a finite number')
  expect(() => fitSweep(drive, drive, { thresholdLow: 1, thresholdHigh: 0 })).toThrow('above the high')
})
