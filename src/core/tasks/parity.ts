import { z } from 'zod'
import { integerSetting, lengthOf } from '../base'
import { randomSeries, toSigns } from '../base/random'
import { CLASSIFYING, classifying, oneHot } from './classification'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('parity'),
  bits: integerSetting(3, {
    label: 'Bits',
    help: 'The present input and those before it. Two give XOR.',
    min: 2,
    max: 32,
  }),
})

export const parity = defineTask({
  schema,
  label: 'Parity',
  help: 'Tell whether the last few inputs, each ±1, held an odd number of +1. It takes both memory and nonlinearity.',
  ...classifying(() => ['even', 'odd']),
  describe: (_, { count }) => [
    `The input was $−1$ or $1$ at random. Each sample was labelled with the parity of the number of ones among ${count('task.bits', 'input')}: its own, and those just before.`,
    CLASSIFYING,
  ],
  inputCount: () => 1,
  generate({ bits }, split, seed) {
    const u = toSigns(randomSeries(seed, lengthOf(split)))
    const isOdd = u.map((_, k) =>
      u.subarray(Math.max(0, k - bits + 1), k + 1).reduce((odd, bit) => odd ^ +(bit > 0), 0),
    )
    return { inputs: [u], targets: oneHot(isOdd, 2) }
  },
})
