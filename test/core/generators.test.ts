import { describe, expect, it } from 'vitest'
import { randomMask, randomSeries } from '../../src/core/base/random'
import { extentOf } from '../../src/core/base/ranges'
import { legendre } from '../../src/core/tasks/capacity'
import { integrateLorenz } from '../../src/core/tasks/lorenz'
import { integrateMackeyGlass } from '../../src/core/tasks/mackey-glass'
import { taskRegistry } from '../../src/core/tasks/registry'
import { normalRow } from './plain-solution'

describe('integrators', () => {
  it.each([
    ['Lorenz', (steps) => integrateLorenz([-5, -7, 20], 26, steps)[0], 10],
    ['Mackey-Glass', (steps) => integrateMackeyGlass(1.2, 80, steps), 4],
  ])('%s converges at fourth order', (_, integrate, steps) => {
    const exact = integrate(steps * 32)
    const error = (count) => Math.max(...integrate(count).map((x, k) => Math.abs(x - exact[k])))
    expect(Math.abs(Math.log2(error(steps) / error(2 * steps)) - 4)).toBeLessThan(0.25)
  })

  it('Mackey-Glass follows the closed form until the delay has passed', () => {
    const rest = (2 * 1.2) / (1 + 1.2 ** 10)
    expect(integrateMackeyGlass(1.2, 18)[17]).toBeCloseTo(rest + (1.2 - rest) * Math.exp(-1.7), 11)
  })

  it('series are rescaled to [0, 1), with targets a horizon ahead', () => {
    const { inputs, targets } = taskRegistry
      .named('lorenz')
      .generate({ horizon: 2 }, { buffer: 0, train: 900, test: 100 }, 1)
    const [min, max] = extentOf(Float64Array.from([...inputs[2], ...targets[2]]))
    expect([min, max]).toEqual([0, 1 - Number.EPSILON / 2])
    expect(targets[0][5]).toBe(inputs[0][7])
  })
})

it('Legendre polynomials take their known values', () => {
  expect(legendre(Float64Array.of(0.5), 5).map(([p]) => p)).toEqual([
    0.5, -0.125, -0.4375, -0.2890625, 0.08984375,
  ])
})

describe('random draws', () => {
  const expectShare = (values, limit, share) => {
    const found = values.filter((value) => value < limit).length / values.length
    expect(Math.abs(found - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / values.length))
  }

  it('a longer mask extends a shorter one, and realisations differ', () => {
    expect(randomMask(1, 7, 3, 50).map((row) => row.slice(0, 20))).toEqual(randomMask(1, 7, 3, 20))
    expect(randomMask(1, 8, 1, 20)).not.toEqual(randomMask(1, 7, 1, 20))
  })

  it('the series is uniform on [−1, 1]', () => {
    const values = randomSeries(1, 200_000)
    for (const limit of [-0.99, -0.5, 0, 0.8]) expectShare(values, limit, (limit + 1) / 2)
  })

  it('the noise is standard normal, out into its tails', () => {
    const values = Array.from({ length: 2000 }, (_, k) => normalRow(1, 0, k, 1000)).flat()
    const cumulative = [
      [-3.8, 7.2348e-5],
      [-3, 0.0013499],
      [-1, 0.1586553],
      [0, 0.5],
      [0.1, 0.5398278],
      [2, 0.9772499],
      [3.8, 1 - 7.2348e-5],
    ]
    for (const [limit, share] of cumulative) expectShare(values, limit, share)
  })
})
