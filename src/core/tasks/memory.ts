import { z } from 'zod'
import { counting, integerSetting } from '../base'
import { numberedMetrics, singleMetric } from './metric'
import { inputFileSettings, loadInput, randomInputRules, requireIndependent } from './random-input'
import { capacityScoring } from './scoring'
import { delayed } from './series'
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

/** Linear memory capacity (Jaeger, 2002). The total leaves out the present input, which needs no memory. */
export const memory = defineTask({
  schema,
  ...randomInputRules,
  label: 'Linear memory capacity',
  help: 'How well the device recalls past values of a random input.',
  scoring: ({ maxDelay }) => capacityScoring(numberedMetrics(MEMORY, 'MC', counting(0, maxDelay)), TOTAL, 1),
  targetNames: ({ maxDelay }) => counting(0, maxDelay).map((delay) => (delay ? `u(k−${delay})` : 'u(k)')),
  generate(task, split, seed, table) {
    const u = loadInput(task, split, seed, table)
    return { inputs: [u], targets: counting(0, task.maxDelay).map((delay) => delayed(u, delay)) }
  },
  validateData: (task, split, table) =>
    table && requireIndependent(loadInput(task, split, 0, table), task.maxDelay),
})
