import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decadeOf, exp, log, tanh } from '../../src/core/base'
import { amplitudeSpectrum } from '../../src/core/base/fourier'
import { randomSeries } from '../../src/core/base/random'

const spreadOver = (reach) => Array.from(randomSeries(5, 5000), (u) => u * reach)

test.each([
  ['exp', exp, [1e-9, 1, 700].flatMap(spreadOver), 2],
  ['log', log, [1e-9, 1, 700].flatMap(spreadOver).map(Math.exp), 2],
  ['tanh', tanh, [1e-200, 1e-3, 1, 25].flatMap(spreadOver), 4],
])("%s is within a few units of the last place of the engine's own", (name, own, points, units) => {
  const worst = Math.max(...points.map((x) => Math.abs(own(x) / Math[name](x) - 1)))
  expect(worst).toBeLessThanOrEqual(units * Number.EPSILON)
})

test('they take their limits exactly', () => {
  expect([-Infinity, -800, 0, 710, Infinity, NaN].map(exp)).toEqual([0, 0, 1, Infinity, Infinity, NaN])
  expect([-1, 0, 1, Infinity, NaN].map(log)).toEqual([NaN, -Infinity, 0, Infinity, NaN])
  expect([-Infinity, -30, 0, 30, Infinity, NaN].map(tanh)).toEqual([-1, -1, 0, 1, 1, NaN])
  expect([1e-7, 0.0999, 1, -999, 1000].map(decadeOf)).toEqual([-7, -2, 0, 2, 3])
})

test('tanh is odd, and stays within ±1', () => {
  const property = fc.property(fc.double({ min: 1e-300, max: 50, noNaN: true }), (x) => {
    expect(tanh(-x)).toBe(-tanh(x))
    expect(tanh(x)).toBeLessThanOrEqual(1)
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test.each([2, 7, 300])('the spectrum of %i values is that of the defining sum', (count) => {
  const values = randomSeries(3, count)
  const spectrum = amplitudeSpectrum(values)
  spectrum.forEach((amplitude, i) => {
    const part = (wave) =>
      values.reduce((sum, x, k) => sum + x * wave((Math.PI * i * k) / (spectrum.length - 1)), 0)
    expect(amplitude).toBeCloseTo(Math.hypot(part(Math.cos), part(Math.sin)), 10)
  })
})
