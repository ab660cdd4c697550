import { z } from 'zod'
import type { Stepper } from '../engine/reservoirs/reservoir'
import { choiceSetting, integerSetting } from '../study/setting'
import { capacity } from './capacity'
import { lorenz } from './lorenz'
import { counting, ownScoring } from './scoring'
import type { TaskKind, Trial } from './task-kind'

export const consistencySchema = z.strictObject({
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

type Consistency = z.output<typeof consistencySchema>

/** For each mask step, the share of responses that are the same in the two runs that `pair` gives for a sample. */
function agreement(
  { reservoir: { width }, series, test, steps }: Trial,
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

export const consistency: TaskKind<Consistency> = {
  label: 'Consistency',
  help: 'How often the same drive gives the same response: from both starting branches, and under independent noise.',
  defaults: { 'split.train': 1000 },
  scoring: ({ steps }) =>
    ownScoring(['start', 'noise'].flatMap((cause) => counting(0, steps - 1).map((m) => `${cause}:${m}`))),
  inputCount: ({ drive }) => (drive === 'lorenz' ? 3 : 1),
  targetNames: ({ drive }) => (drive === 'lorenz' ? ['x', 'y', 'z'] : ['P1']),
  generate: ({ drive }, split, seed) =>
    drive === 'lorenz'
      ? lorenz.generate({ kind: 'lorenz', horizon: 1 }, split, seed)
      : capacity.generate({ kind: 'capacity', maxOrder: 1 }, split, seed),
  score({ steps }, trial) {
    const { start } = trial.reservoir
    const underNoise = [start(), start({ hasOtherNoise: true })]
    return [
      ...agreement(trial, steps, () => [start({ branch: 1 }), start({ branch: 2 })]),
      ...agreement(trial, steps, () => underNoise),
    ]
  },
  check: ({ baselines, readout }) => [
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
}
