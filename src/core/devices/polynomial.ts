import { z } from 'zod'
import { described, expecting, numberBetween, subscript, superscript } from '../base'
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

/** Such as "c₀ + c₁V + c₂V²". */
const writePolynomial = (letter: string, terms: number[]) =>
  terms
    .map((_, power) => letter + subscript(power) + (['', 'V'][power] ?? `V${superscript(power)}`))
    .join(' + ')

export const polynomial = defineDevice({
  schema,
  label: 'Polynomial branches',
  help: 'Two curved branches, bistable between the thresholds.',
  describe(device, words) {
    const [first, second] = (['branch1', 'branch2'] as const).map((key) =>
      words.withValues(...device[key].map((_, power) => `device.${key}.${power}`)),
    )
    return [
      `On branch 1 the simulated device answered a drive $V$ with $I = ${writePolynomial('c', device.branch1)}$${first}. On branch 2 it answered with $I = ${writePolynomial('c′', device.branch2)}$${second}.`,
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
