import { z } from 'zod'
import { choiceSetting, counting, integerSetting } from '../base'
import { capacity } from './capacity'
import { lorenz, LORENZ_SERIES } from './lorenz'
import { numberedMetrics } from './metric'
import { describeInput } from './own-input'
import { ownScoring } from './scoring'
import { defineTask } from './task-kind'
import type { Stepper, Training } from './training'

const schema = z.strictObject({
  kind: z.literal('consistency'),
  drive: choiceSetting(['uniform', 'lorenz'], {
    label: 'Input',
    help: 'That of the capacity task, or of the Lorenz task.',
  }),
  steps: integerSetting(20, {
    label: 'Steps reported',
    help: 'Agreement is reported for this many mask steps, from 0.',
    min: 1,
    max: 500,
  }),
})

const BY_STEP = { category: 'Mask step', order: 'counted' } as const
const FROM_BOTH_STARTS = { id: 'startAgreement', label: 'Agreement of both starts', ...BY_STEP }
const UNDER_NOISE = { id: 'noiseAgreement', label: 'Agreement under noise', ...BY_STEP }

/** For each mask step, the share of test samples that two copies answer alike. `pair` gives the copies for each sample. */
function agreement(
  { reservoir: { width }, series, test, steps }: Training,
  reported: number,
  pair: () => Stepper[],
): number[] {
  const rows = [new Float64Array(width), new Float64Array(width)]
  const same = new Array<number>(steps).fill(0)
  for (let k = test.first; k < test.first + test.count; k++) {
    const u = series.inputs.map((values) => values[k])
    pair().forEach((step, run) => step(u, k, rows[run]))
    for (let j = 0; j < width; j++) if (rows[0][j] === rows[1][j]) same[j % steps]++
  }
  // Steps that a short mask does not have stay without a score.
  return counting(0, reported - 1).map((m) => (same[m] * steps) / (width * test.count))
}

export const consistency = defineTask({
  schema,
  label: 'Consistency',
  help: 'How often the same drive gives the same response: from both ends of the loop, and under independent noise.',
  defaults: { 'split.train': 1000 },
  describe: ({ drive }, { count }) => [
    ...(drive === 'lorenz' ? [LORENZ_SERIES] : describeInput({})),
    `Consistency is the share of test samples on which two copies of the device gave the same response, reported for ${count('task.steps', 'mask step')} from the start of a sample. The copies either began each sample from opposite ends of the loop, or had independent threshold noise.`,
  ],
  isUntrained: true,
  needsLoop: true,
  needsFeedback: true,
  scoring: ({ steps }) =>
    ownScoring([
      ...numberedMetrics(FROM_BOTH_STARTS, 'start:', counting(0, steps - 1)),
      ...numberedMetrics(UNDER_NOISE, 'noise:', counting(0, steps - 1)),
    ]),
  inputCount: ({ drive }) => (drive === 'lorenz' ? 3 : 1),
  targetNames: ({ drive }) => (drive === 'lorenz' ? ['x', 'y', 'z'] : ['P1']),
  generate: ({ drive }, split, seed) =>
    drive === 'lorenz'
      ? lorenz.generate({ kind: 'lorenz', horizon: 1 }, split, seed)
      : capacity.generate({ kind: 'capacity', maxOrder: 1 }, split, seed),
  score({ steps }, training) {
    const { start } = training.reservoir
    const underNoise = [start(), start({ hasOtherNoise: true })]
    return [
      ...agreement(training, steps, () => [start({ saturated: 'high' }), start({ saturated: 'low' })]),
      ...agreement(training, steps, () => underNoise),
    ]
  },
  findProblems: ({ baselines, readout }) => [
    ...(baselines.length > 0
      ? [{ path: 'baselines', message: 'Baselines have no branches to disagree on. Remove them.' }]
      : []),
    ...(readout.noise > 0
      ? [
          {
            path: 'readout.noise',
            message: 'Consistency compares responses exactly. Set this to 0, and use threshold noise.',
          },
        ]
      : []),
  ],
})
