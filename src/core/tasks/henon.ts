import { z } from 'zod'
import { choiceSetting } from '../base'
import { startShift } from '../base/random'
import { errorScoring, errorSetting } from './scoring'
import { CHAOTIC_SCALING, chaoticForecast, horizonSetting } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('henon'),
  horizon: horizonSetting(1),
  error: errorSetting,
  observed: choiceSetting(['x', 'x and y'], {
    label: 'Inputs',
    help: 'With x alone, the device has to remember the sample before.',
  }),
})

const [A, B] = [1.4, 0.3]

/** x ← 1 − a·x² + y, y ← b·x (Hénon, 1976). */
export function iterateHenon([x, y]: number[], samples: number): Float64Array[] {
  const out = [new Float64Array(samples), new Float64Array(samples)]
  for (let k = 0; k < samples; k++, [x, y] = [1 - A * x * x + y, B * x]) {
    out[0][k] = x
    out[1][k] = y
  }
  return out
}

const inputCount = ({ observed }: z.output<typeof schema>) => (observed === 'x' ? 1 : 2)

export const henon = defineTask({
  schema,
  label: 'Hénon prediction',
  help: 'Direct prediction of x of a chaotic map.',
  defaults: { 'input.gain': 4 },
  scoring: ({ error }) => errorScoring(['x'], error),
  describe: ({ observed }, { count }) => [
    `The device was driven by ${observed === 'x' ? '$x$' : '$x$ and $y$'} of the Hénon map [@henon1976], $x(k + 1) = 1 − 1.4 x(k)² + y(k)$ and $y(k + 1) = 0.3 x(k)$. ${CHAOTIC_SCALING}`,
    `The target was $x$, ${count('task.horizon', 'sample')} ahead, predicted directly from the true inputs.`,
  ],
  inputCount,
  targetNames: () => ['x'],
  generate(task, split, seed) {
    const start = Array.from(startShift(seed, 2), (shift) => shift / 10)
    const { inputs, targets, present, isRescaled } = chaoticForecast(
      (samples) => iterateHenon(start, samples),
      task.horizon,
      split,
    )
    return {
      inputs: inputs.slice(0, inputCount(task)),
      targets: [targets[0]],
      present: [present![0]],
      isRescaled,
    }
  },
})
