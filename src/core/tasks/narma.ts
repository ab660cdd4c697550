import { z } from 'zod'
import { lengthOf, refuse, sum } from '../base'
import { randomSeries } from '../base/random'
import { nrmseScoring } from './scoring'
import { defineTask } from './task-kind'

const schema = z.strictObject({ kind: z.literal('narma10') })

const ORDER = 10
/** A bounded series stays near or below 1. One that passes this never comes back. */
const DIVERGED = 10

/**
 * y(k+1) = 0.3·y(k) + 0.05·y(k)·Σᵢ₌₀⁹ y(k−i) + 1.5·u(k−9)·u(k) + 0.1 (Atiya and Parlos, 2000), with u and y zero
 * before the start. Gives y(k+1) at place k.
 */
export function narma10(u: Float64Array): Float64Array {
  const y = new Float64Array(u.length + 1)
  for (let k = 0; k < u.length; k++) {
    const recent = sum(y.subarray(Math.max(0, k - ORDER + 1), k + 1))
    y[k + 1] = 0.3 * y[k] + 0.05 * y[k] * recent + 1.5 * (u[k - ORDER + 1] ?? 0) * u[k] + 0.1
    if (y[k + 1] > DIVERGED)
      refuse(
        'seed',
        `NARMA-10 diverges at sample ${k} with this seed, as it does for some inputs. Choose another seed, or shorter sections.`,
      )
  }
  return y.subarray(1)
}

export const narma = defineTask({
  schema,
  label: 'NARMA-10',
  help: 'A nonlinear filter of the last ten inputs. It needs memory, such as delayed inputs or states.',
  defaults: { 'input.gain': 4 },
  scoring: () => nrmseScoring(['y']),
  describe: () => [
    'The input $u$ was drawn uniformly from $[0, 0.5]$, and the target was the NARMA-10 series [@atiya2000], $y(k + 1) = 0.3 y(k) + 0.05 y(k) [y(k) + … + y(k − 9)] + 1.5 u(k − 9) u(k) + 0.1$.',
  ],
  inputCount: () => 1,
  largestInput: 0.5,
  targetNames: () => ['y'],
  generate(_, split, seed) {
    const u = randomSeries(seed, lengthOf(split)).map((value) => (value + 1) / 4)
    return { inputs: [u], targets: [narma10(u)] }
  },
})
