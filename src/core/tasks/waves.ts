import { z } from 'zod'
import { cos, described, lengthOf, numberBetween, sin, type Split } from '../base'
import {
  describeInput,
  inputFileSettings,
  inputOfEach,
  loadInput,
  ownInputRules,
  withTargets,
} from './own-input'
import { errorScoring, errorSetting } from './scoring'
import { findPhases } from './sine-phase'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('waves'),
  period: described(numberBetween(4.5, 100_000).default(32.361), {
    label: 'Period',
    help: 'In samples. With a whole number, the test section would repeat the phases that were trained on. That of an input file is found.',
    type: 'number',
  }),
  error: errorSetting,
  ...inputFileSettings,
})

/** Of the phase, in turns from 0 to 1. The square and the triangle are in phase with the sine. */
const SHAPES: Record<string, (turn: number) => number> = {
  square: (turn) => (turn < 0.5 ? 1 : -1),
  triangle: (turn) => 1 - 4 * Math.abs(((turn + 0.25) % 1) - 0.5),
  doubled: (turn) => sin(4 * Math.PI * turn),
  shifted: (turn) => -cos(2 * Math.PI * turn),
}

const shapesAt = (turns: Float64Array) => Object.values(SHAPES).map((shape) => turns.map(shape))

const rules = ownInputRules<z.output<typeof schema>>(() => 0)

export const waves = defineTask({
  schema,
  label: 'Transforming a sine',
  help: 'Turn a sine into square, triangle, doubled and shifted waves. The last two need memory.',
  isPeriodic: true,
  ...rules,
  scoring: ({ error }) => errorScoring(Object.keys(SHAPES), error),
  describe: (task, { value }) => [
    ...describeInput(task, undefined, 'The input had unit amplitude.'),
    `It was a sine, whose period in samples was ${value('task.period')}. The targets were a square wave and a triangle wave in phase with it, the sine of twice its phase, and the sine delayed by a quarter period.`,
  ],
  targetNames: () => Object.keys(SHAPES),
  generate(task, split, seed, table) {
    if (table) return withTargets(loadInput(task, split, seed, table), (u) => shapesAt(findPhases(u).turns))
    const turns = new Float64Array(lengthOf(split)).map((_, k) => (k % task.period) / task.period)
    return { inputs: [turns.map((turn) => sin(2 * Math.PI * turn))], targets: shapesAt(turns) }
  },
  fitToData(corners, isGiven, table) {
    const fitted = rules.fitToData(corners, isGiven, table)
    if (!table) return fitted
    const [{ period }] = inputOfEach(loadInput(corners[0].task, fitted.split as Split, 0, table)).map(
      findPhases,
    )
    return { ...fitted, 'task.period': period }
  },
})
