import { z } from 'zod'
import { described, expecting, formatList, numberBetween, subscript } from '../base'
import { packPolynomials } from '../base/kernels/device-layouts'
import { defineDevice } from './device-kind'
import { branchModel, describeSwitching, findThresholdProblems, switchingSettings } from './switching'

const HIGHEST_DEGREE = 12

function coefficients(branch: number, initial: number[]) {
  const wanted = expecting(`a list of 1 to ${HIGHEST_DEGREE + 1} coefficients, from the constant term up`)
  return described(
    z
      .array(numberBetween(), wanted)
      .min(1)
      .max(HIGHEST_DEGREE + 1)
      .default(initial),
    { label: `Branch ${branch}`, help: 'Coefficients c₀, c₁, … of I = c₀ + c₁V + c₂V² + …', type: 'numbers' },
  )
}

const schema = z.strictObject({
  kind: z.literal('polynomial'),
  branch1: coefficients(1, [0.1, 0.6]),
  branch2: coefficients(2, [0, 0.5]),
  ...switchingSettings,
})

function evaluate(terms: number[], v: number): number {
  let sum = 0
  for (let power = terms.length - 1; power >= 0; power--) sum = sum * v + terms[power]
  return sum
}

export const polynomial = defineDevice({
  schema,
  label: 'Polynomial branches',
  help: 'Two curved branches, bistable between the thresholds.',
  describe(device, words) {
    const [first, second] = (['branch1', 'branch2'] as const).map((key) =>
      formatList(
        device[key].map((_, power) => words.equation(`c${subscript(power)}`, `device.${key}.${power}`)),
      ),
    )
    return [
      `The simulated device answered a drive $V$ with $I = c₀ + c₁V + c₂V² + …$, with ${first} on branch 1, and with ${second} on branch 2.`,
      ...describeSwitching(words),
    ]
  },
  model: (device) =>
    branchModel(
      device,
      (branch, v) => evaluate(branch === 1 ? device.branch1 : device.branch2, v),
      () => packPolynomials(device.branch1, device.branch2),
    ),
  findProblems: findThresholdProblems,
})
