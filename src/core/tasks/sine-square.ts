import { z } from 'zod'
import { integerSetting, lengthOf, sin } from '../base'
import { randomSeries } from '../base/random'
import { CLASSIFYING, classifying, oneHot } from './classification'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('sine-square'),
  period: integerSetting(8, { label: 'Period', help: 'Samples in each wave.', min: 4, max: 1000 }),
})

export const sineSquare = defineTask({
  schema,
  label: 'Sine against square',
  help: "Tell at every sample which of two waves is playing. Only the sine's peaks need memory: at a period of 8, an accuracy of 87.5% takes none.",
  ...classifying(() => ['sine', 'square']),
  describe: (_, { count }) => [
    `The input was a random succession of single periods of a sine and of a square wave, both of unit amplitude and ${count('task.period', 'sample')} long. Each sample was labelled with its wave.`,
    CLASSIFYING,
  ],
  inputCount: () => 1,
  generate({ period }, split, seed) {
    const draws = randomSeries(seed, Math.ceil(lengthOf(split) / period))
    const isSquare = new Float64Array(lengthOf(split)).map((_, k) => +(draws[Math.floor(k / period)] >= 0))
    const u = isSquare.map((square, k) => {
      const turn = (k % period) / period
      return square ? (turn < 0.5 ? 1 : -1) : sin(2 * Math.PI * turn)
    })
    return { inputs: [u], targets: oneHot(isSquare, 2) }
  },
})
