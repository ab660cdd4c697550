import { z } from 'zod'
import { cos, described, lengthOf, numberBetween, sin } from '../base'
import { nrmseScoring } from './scoring'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('waves'),
  period: described(numberBetween(4.5, 100_000).default(32.361), {
    label: 'Period',
    help: 'In samples. With a whole number, the test section would repeat the phases that were trained on.',
    type: 'number',
  }),
})

/** Of the phase, in turns from 0 to 1. The square and the triangle are in phase with the sine. */
const SHAPES: Record<string, (turn: number) => number> = {
  square: (turn) => (turn < 0.5 ? 1 : -1),
  triangle: (turn) => 1 - 4 * Math.abs(((turn + 0.25) % 1) - 0.5),
  doubled: (turn) => sin(4 * Math.PI * turn),
  shifted: (turn) => -cos(2 * Math.PI * turn),
}

export const waves = defineTask({
  schema,
  label: 'Transforming a sine',
  help: 'Turn a sine into square, triangle, doubled and shifted waves. The last two need memory.',
  isPeriodic: true,
  scoring: () => nrmseScoring(Object.keys(SHAPES)),
  describe: (_, { value }) => [
    `The input was a sine of unit amplitude, whose period in samples was ${value('task.period')}. The targets were a square wave and a triangle wave in phase with it, the sine of twice its phase, and the sine delayed by a quarter period.`,
  ],
  inputCount: () => 1,
  targetNames: () => Object.keys(SHAPES),
  generate({ period }, split) {
    const turns = new Float64Array(lengthOf(split)).map((_, k) => (k % period) / period)
    return {
      inputs: [turns.map((turn) => sin(2 * Math.PI * turn))],
      targets: Object.values(SHAPES).map((shape) => turns.map(shape)),
    }
  },
})
