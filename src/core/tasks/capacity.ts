import { z } from 'zod'
import { counting, integerSetting, lengthOf, subscript, sum } from '../base'
import { randomSeries } from '../base/random'
import { type Metric, namedMetric, type Quantity, singleMetric } from './metric'
import { capacityScoring, cutOffAt } from './scoring'
import { defineTask } from './task-kind'

const schema = z.strictObject({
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

const CAPACITY: Quantity = {
  id: 'capacity',
  label: 'Capacity',
  category: 'Target',
  order: 'summed',
  usualRange: [0, 1],
}
const TOTAL = singleMetric('Csum', 'Summed capacity', { shortLabel: 'Sum', tickLabel: 'Sum', role: 'total' })

function capacityMetric(order: number): Metric {
  const symbol = `C${subscript(order)}`
  return namedMetric(CAPACITY, `C${order}`, `Capacity ${symbol}`, symbol)
}

export const capacity = defineTask({
  schema,
  label: 'Nonlinear capacity',
  help: 'How well the device computes Legendre polynomials of a random input.',
  describe: (_, { value }) => [
    `The input $u$ was drawn uniformly from $[−1, 1]$, and the targets were its Legendre polynomials $Pₙ(u)$, from order 1 up to ${value('task.maxOrder')}.`,
    'The capacity $Cₙ$ is one minus the squared NRMSE of $Pₙ$ [@dambre2012]. Capacities were not clipped, and were summed for each mask.',
  ],
  isMemoryless: true,
  scoring({ maxOrder }) {
    const capacities = counting(1, maxOrder).map(capacityMetric)
    const cutOff = cutOffAt('order', maxOrder, 'task.maxOrder', capacities.slice(-2))
    return capacityScoring(capacities, TOTAL, cutOff, (nmse) => sum(nmse.map((error) => 1 - error)))
  },
  inputCount: () => 1,
  targetNames: ({ maxOrder }) => counting(1, maxOrder).map((n) => `P${n}`),
  generate({ maxOrder }, split, seed) {
    const u = randomSeries(seed, lengthOf(split))
    return { inputs: [u], targets: legendre(u, maxOrder) }
  },
})
