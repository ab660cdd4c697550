import { z } from 'zod'
import { numberSetting } from '../study/setting'
import type { DeviceKind } from './device-kind'
import { loopAround, switchingSettings, twoStateModel } from './switching'

export const saturatingSchema = z.strictObject({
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

export const saturating: DeviceKind<z.output<typeof saturatingSchema>> = {
  label: 'Saturating loop (tanh)',
  help: 'Two shifted tanh curves, as in a magnet.',
  model({ coercivity, softness, ...switching }) {
    return twoStateModel(
      loopAround(switching, (branch, v) =>
        Math.tanh((branch === 1 ? v + coercivity : v - coercivity) / softness),
      ),
    )
  },
}
