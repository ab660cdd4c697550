import { z } from 'zod'
import { formatList, numberSetting } from '../base'
import { packPolynomials } from '../base/kernels/device-layouts'
import { defineDevice } from './device-kind'
import type { Lines, Switching } from './device-model'
import { branchModel, describeSwitching, findThresholdProblems, switchingSettings } from './switching'

const schema = z.strictObject({
  kind: z.literal('two-branch'),
  a1: numberSetting(0.6, { label: 'Slope', symbol: 'a₁', help: 'Slope of branch 1, I = a₁V + b₁.' }),
  a2: numberSetting(0.5, { label: 'Slope', symbol: 'a₂', help: 'Slope of branch 2, I = a₂V + b₂.' }),
  b1: numberSetting(0.1, { label: 'Offset', symbol: 'b₁', help: 'Response of branch 1 at V = 0.' }),
  b2: numberSetting(0, { label: 'Offset', symbol: 'b₂', help: 'Response of branch 2 at V = 0.' }),
  ...switchingSettings,
})

export function twoBranchModel(device: Lines & Switching) {
  const { a1, b1, a2, b2 } = device
  const model = branchModel(
    device,
    (branch, v) => (branch === 1 ? a1 * v + b1 : a2 * v + b2),
    () => packPolynomials([b1, a1], [b2, a2]),
  )
  return { ...model, lines: { a1, b1, a2, b2 } }
}

export const twoBranch = defineDevice({
  schema,
  label: 'Two straight branches',
  help: 'The device of Jaurigue and Lüdge (2025), bistable between its thresholds.',
  describe(_, words) {
    const lines = Object.entries({ a1: 'a₁', b1: 'b₁', a2: 'a₂', b2: 'b₂' }).map(([key, symbol]) =>
      words.equation(symbol, `device.${key}`),
    )
    return [
      `The simulated device answered a drive $V$ with $I = a₁V + b₁$ on branch 1 and $I = a₂V + b₂$ on branch 2, with ${formatList(lines)}.`,
      ...describeSwitching(words),
    ]
  },
  model: twoBranchModel,
  findProblems: findThresholdProblems,
})

export const paperDevice = (changes: Partial<Lines & Switching> = {}) =>
  schema.parse({ kind: 'two-branch', ...changes })
