import { z } from 'zod'
import { numberSetting } from '../study/setting'
import type { DeviceKind, Model } from './device-kind'
import { loopAround, switchingSettings, twoStateModel } from './switching'

export const twoBranchSchema = z.strictObject({
  kind: z.literal('two-branch'),
  a1: numberSetting(0.6, { label: 'Slope', symbol: 'a₁', help: 'Slope of branch 1, I = a₁V + b₁.' }),
  a2: numberSetting(0.5, { label: 'Slope', symbol: 'a₂', help: 'Slope of branch 2, I = a₂V + b₂.' }),
  b1: numberSetting(0.1, { label: 'Offset', symbol: 'b₁', help: 'Response of branch 1 at V = 0.' }),
  b2: numberSetting(0, { label: 'Offset', symbol: 'b₂', help: 'Response of branch 2 at V = 0.' }),
  ...switchingSettings,
})

type TwoBranch = z.output<typeof twoBranchSchema>

export function twoBranchModel(device: TwoBranch): Model {
  const { a1, b1, a2, b2 } = device
  const loop = loopAround(device, (branch, v) => (branch === 1 ? a1 * v + b1 : a2 * v + b2))
  return { ...twoStateModel(loop), lines: { a1, b1, a2, b2 } }
}

export const twoBranch: DeviceKind<TwoBranch> = {
  label: 'Two straight branches',
  help: 'The device of Jaurigue and Lüdge (2025), bistable between its thresholds.',
  model: twoBranchModel,
}
