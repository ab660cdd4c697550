import { z } from 'zod'
import { numberSetting, tanh } from '../base'
import { packTanh } from '../base/kernels/device-layouts'
import { defineDevice } from './device-kind'
import { branchModel, describeSwitching, findThresholdProblems, switchingSettings } from './switching'

const schema = z.strictObject({
  kind: z.literal('tanh'),
  coercivity: numberSetting(0.3, {
    label: 'Coercivity',
    symbol: 'c',
    help: 'Branch 1 is I = tanh((V + c) / w), and branch 2 has −c.',
  }),
  softness: numberSetting(1, {
    label: 'Softness',
    symbol: 'w',
    help: 'The range of drive over which a branch saturates.',
    min: 1e-9,
  }),
  ...switchingSettings,
})

export const saturating = defineDevice({
  schema,
  label: 'Saturating loop (tanh)',
  help: 'Two shifted tanh curves, as in a magnet.',
  describe: (_, words) => [
    `The simulated device answered a drive $V$ with $I = tanh((V + c) / w)$ on branch 1 and $I = tanh((V − c) / w)$ on branch 2${words.withValues('device.coercivity', 'device.softness')}.`,
    ...describeSwitching(words),
  ],
  model({ coercivity, softness, ...switching }) {
    const [slope, shift] = [1 / softness, coercivity / softness]
    return branchModel(
      switching,
      (branch, v) => tanh(slope * v + (branch === 1 ? shift : -shift)),
      () => packTanh(slope, shift),
    )
  },
  findProblems: findThresholdProblems,
})
