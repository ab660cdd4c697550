import { z } from 'zod'
import { counting, integerSetting, sum } from '../base'
import { numberedMetrics, singleMetric } from './metric'
import {
  describeInput,
  inputFileSettings,
  loadInput,
  randomInputRules,
  requireIndependent,
} from './random-input'
import { capacityScoring, cutOffAt } from './scoring'
import { delayed } from './series'
import { chanceThreshold, describeChance, shuffleTarget } from './surrogates'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('memory'),
  maxDelay: integerSetting(10, {
    label: 'Longest delay',
    help: 'Past inputs up to this many samples ago are the targets.',
    min: 1,
    max: 500,
  }),
  ...inputFileSettings,
})

const MEMORY = { id: 'memory', label: 'Memory capacity', category: 'Delay', order: 'summed' } as const
const TOTAL = singleMetric('MCsum', 'Total memory capacity', { role: 'total' })

const SURROGATES = 20

/** Far delays score a little below zero on a test section, so a plain sum would fall with the longest delay. */
function addUpMemory(nmse: number[]): number {
  const threshold = chanceThreshold(nmse.slice(-SURROGATES))
  const capacities = nmse.slice(1, -SURROGATES).map((error) => 1 - error)
  return sum(capacities.filter((capacity) => capacity > threshold))
}

/** Linear memory capacity (Jaeger, 2002). The total counts what is above chance, apart from the present input. */
export const memory = defineTask({
  schema,
  ...randomInputRules,
  label: 'Linear memory capacity',
  help: 'How well the device recalls past values of a random input.',
  describe: (task, { value }) => [
    describeInput(task),
    `The linear memory capacity [@jaeger2002] at delay $d$ is one minus the squared NRMSE of the target $u(k − d)$. It was measured from $d = 0$ up to ${value('task.maxDelay')}, and summed from $d = 1$.`,
    describeChance(`${SURROGATES} shuffled targets`),
  ],
  scoring({ maxDelay }) {
    const capacities = numberedMetrics(MEMORY, 'MC', counting(0, maxDelay))
    return capacityScoring(
      capacities,
      TOTAL,
      cutOffAt('delay', maxDelay, 'task.maxDelay', capacities.slice(-1)),
      addUpMemory,
    )
  },
  targetNames: ({ maxDelay }) => counting(0, maxDelay).map((delay) => (delay ? `u(k−${delay})` : 'u(k)')),
  generate(task, split, seed, table) {
    const u = loadInput(task, split, seed, table)
    const surrogates = counting(0, SURROGATES - 1).map((number) => shuffleTarget(u, split, seed, number))
    return {
      inputs: [u],
      targets: [...counting(0, task.maxDelay).map((delay) => delayed(u, delay)), ...surrogates],
    }
  },
  validateData: (task, split, table) =>
    table && requireIndependent(loadInput(task, split, 0, table), task.maxDelay),
})
