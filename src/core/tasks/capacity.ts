import { z } from 'zod'
import { randomSeries } from '../engine/random'
import { integerSetting } from '../study/setting'
import { capacityScoring, counting } from './scoring'
import { lengthOf } from './series'
import type { TaskKind } from './task-kind'

export const capacitySchema = z.strictObject({
  kind: z.literal('capacity'),
  maxOrder: integerSetting(10, {
    label: 'Highest order',
    help: 'Legendre polynomials up to this order are the targets.',
    min: 1,
    max: 50,
  }),
})

/** P₁…Pₙ of each value, by n·Pₙ = (2n − 1)·u·Pₙ₋₁ − (n − 1)·Pₙ₋₂. */
export function legendre(u: Float64Array, maxOrder: number): Float64Array[] {
  const p = [u.map(() => 1), u]
  for (let n = 2; n <= maxOrder; n++)
    p.push(u.map((value, k) => ((2 * n - 1) * value * p[n - 1][k] - (n - 1) * p[n - 2][k]) / n))
  return p.slice(1)
}

export const capacity: TaskKind<z.output<typeof capacitySchema>> = {
  label: 'Nonlinear capacity',
  help: 'How well the device computes Legendre polynomials of a random input.',
  defaults: {},
  scoring: ({ maxOrder }) =>
    capacityScoring(
      counting(1, maxOrder).map((n) => `C${n}`),
      'Csum',
    ),
  inputCount: () => 1,
  targetNames: ({ maxOrder }) => counting(1, maxOrder).map((n) => `P${n}`),
  generate({ maxOrder }, split, seed) {
    const u = randomSeries(seed, lengthOf(split))
    return { inputs: [u], targets: legendre(u, maxOrder) }
  },
}
