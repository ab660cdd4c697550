import { z } from 'zod'
import { integerSetting } from '../study/setting'
import { inputFileSettings, inputOf, randomInputRules, requireIndependent } from './random-input'
import { capacityScoring, counting } from './scoring'
import { delayed } from './series'
import type { TaskKind } from './task-kind'

export const memorySchema = z.strictObject({
  kind: z.literal('memory'),
  maxDelay: integerSetting(10, {
    label: 'Longest delay',
    help: 'Past inputs up to this many samples ago are the targets.',
    min: 1,
    max: 500,
  }),
  ...inputFileSettings,
})

/** Linear memory capacity (Jaeger, 2002). The total leaves out the present input, which needs no memory. */
export const memory: TaskKind<z.output<typeof memorySchema>> = {
  ...randomInputRules,
  label: 'Linear memory capacity',
  help: 'How well the device recalls past values of a random input.',
  defaults: {},
  scoring: ({ maxDelay }) =>
    capacityScoring(
      counting(0, maxDelay).map((delay) => `MC${delay}`),
      'MCsum',
      1,
    ),
  targetNames: ({ maxDelay }) => counting(0, maxDelay).map((delay) => (delay ? `u(k−${delay})` : 'u(k)')),
  generate(task, split, seed, table) {
    const u = inputOf(task, split, seed, table)
    return { inputs: [u], targets: counting(0, task.maxDelay).map((delay) => delayed(u, delay)) }
  },
  checkData: (task, split, table) =>
    table && requireIndependent(inputOf(task, split, 0, table), task.maxDelay),
}
