import { z } from 'zod'
import { applicable, counting, integerSetting, refuse, subscript, sum } from '../base'
import { describeUnevenness } from './input-statistics'
import { type Metric, namedMetric, type Quantity, singleMetric } from './metric'
import { describeInput, inputFileSettings, loadInput, ownInputRules } from './own-input'
import { capacityScoring, capacitySetting, cutOffAt, defineCapacity } from './scoring'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('capacity'),
  maxOrder: integerSetting(10, {
    label: 'Highest order',
    help: 'Legendre polynomials up to this order are the targets.',
    min: 1,
    max: 50,
  }),
  capacity: capacitySetting,
  ...inputFileSettings,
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
  ...ownInputRules<z.output<typeof schema>>(() => 0),
  describe: (task, { value }) => [
    ...describeInput(task),
    `The targets were its Legendre polynomials $Pₙ(u)$, from order 1 up to ${value('task.maxOrder')}.`,
    `The capacity $Cₙ$ is ${defineCapacity(task, '$Pₙ$')} [@dambre2012]. Capacities were not clipped, and were summed for each realisation.`,
  ],
  isMemoryless: true,
  scoring(task) {
    const capacities = counting(1, task.maxOrder).map(capacityMetric)
    const cutOff = cutOffAt('order', task.maxOrder, 'task.maxOrder', capacities.slice(-2))
    return capacityScoring(task, capacities, TOTAL, cutOff, (nmse) => sum(nmse.map((error) => 1 - error)))
  },
  targetNames: ({ maxOrder }) => counting(1, maxOrder).map((n) => `P${n}`),
  generate(task, split, seed, table) {
    const input = loadInput(task, split, seed, table)
    return { ...input, targets: legendre(input.inputs[0], task.maxOrder) }
  },
  validateData(task, split, table) {
    if (!table) return
    const levels = new Set(loadInput(task, split, 0, table).inputs[0]).size
    if (levels <= task.maxOrder)
      refuse(
        'task.maxOrder',
        `This input has only ${levels} different values, on which higher polynomials repeat lower ones. Lower this to ${levels - 1}.`,
      )
  },
  findInputDoubts(_, u) {
    const cause = describeUnevenness(u)
    return applicable([
      cause &&
        `${cause}, so the polynomials overlap. Each capacity holds, but their sum counts the same thing more than once. Compare it only with that of the input alone (the baseline "linear"), or drive the hardware with uniform random values.`,
    ])
  },
})
