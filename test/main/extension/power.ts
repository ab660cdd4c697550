import { z } from 'zod'
import { integerSetting, lengthOf } from '../../../src/core/base'
import { randomSeries } from '../../../src/core/base/random'
import { errorScoring } from '../../../src/core/tasks/scoring'
import { defineTask } from '../../../src/core/tasks/task-kind'

export const power = defineTask({
  schema: z.strictObject({
    kind: z.literal('power'),
    exponent: integerSetting(3, {
      label: 'Exponent',
      help: 'The target is u to this power.',
      min: 1,
      max: 9,
    }),
  }),
  label: 'Power of the input',
  help: 'How well the device raises a random input to a power.',
  inputCount: () => 1,
  targetNames: () => ['y'],
  scoring: () => errorScoring(['y']),
  generate({ exponent }, split, seed) {
    const u = randomSeries(seed, lengthOf(split))
    return { inputs: [u], targets: [u.map((value) => value ** exponent)] }
  },
})
