import { z } from 'zod'
import { applicable, integerSetting } from '../base'
import { toSigns } from '../base/random'
import { CLASSIFYING, classifying, oneHot } from './classification'
import { describeCorrelation } from './input-statistics'
import { describeInput, inputFileSettings, loadInput, ownInputRules, withTargets } from './own-input'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('parity'),
  bits: integerSetting(3, {
    label: 'Bits',
    help: 'The present input and those before it. Two give XOR.',
    min: 2,
    max: 32,
  }),
  ...inputFileSettings,
})

export const parity = defineTask({
  schema,
  label: 'Parity',
  help: 'Tell whether the last few inputs, each ±1, held an odd number of +1. It takes both memory and nonlinearity.',
  ...classifying(() => ['even', 'odd']),
  ...ownInputRules<z.output<typeof schema>>(({ bits }) => bits - 1),
  describe: (task, { count }) => [
    ...describeInput(task, undefined, 'The input was $−1$ or $1$ at random.'),
    `Each sample was labelled with the parity of the number of ${task.file ? 'positive values' : 'ones'} among ${count('task.bits', 'input')}: its own, and those just before.`,
    CLASSIFYING,
  ],
  generate(task, split, seed, table) {
    const input = loadInput(task, split, seed, table)
    return withTargets(table ? input : { inputs: input.inputs.map(toSigns) }, (u) => {
      const isOdd = u.map((_, k) =>
        u.subarray(Math.max(0, k - task.bits + 1), k + 1).reduce((odd, bit) => odd ^ +(bit > 0), 0),
      )
      return oneHot(isOdd, 2)
    })
  },
  validateData: (task, split, table) => void (table && loadInput(task, split, 0, table)),
  findInputDoubts({ bits }, u) {
    const cause = describeCorrelation(u, bits)
    return applicable([
      cause &&
        `${cause}, so its parity can partly be guessed with no memory. Compare the accuracy with the baselines, or drive the hardware with independent random bits.`,
    ])
  },
})
