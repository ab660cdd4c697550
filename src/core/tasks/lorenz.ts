import { z } from 'zod'
import { startShift } from '../base/random'
import { errorScoring, errorSetting } from './scoring'
import { CHAOTIC_SCALING, chaoticForecast, horizonSetting } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({ kind: z.literal('lorenz'), horizon: horizonSetting(1), error: errorSetting })

const [SIGMA, RHO, BETA] = [10, 28, 8 / 3]
export const SAMPLE_INTERVAL = 0.02
const STAGE_WEIGHTS = [1, 2, 2, 1]

/** x′ = σ(y − x), y′ = x(ρ − z) − y, z′ = xy − βz by RK4, sampled every 0.02 (Lorenz, 1963). */
export function integrateLorenz(start: number[], samples: number, stepsPerSample = 20): Float64Array[] {
  const h = SAMPLE_INTERVAL / stepsPerSample
  const out = start.map(() => new Float64Array(samples))
  let [x, y, z] = start
  for (let k = 0; k < samples; k++) {
    out[0][k] = x
    out[1][k] = y
    out[2][k] = z
    for (let step = 0; step < stepsPerSample; step++) {
      // prettier-ignore
      let dx = 0, dy = 0, dz = 0, sumX = 0, sumY = 0, sumZ = 0
      for (let stage = 0; stage < 4; stage++) {
        const ahead = stage === 3 ? h : h / 2
        const atX = x + ahead * dx
        const atY = y + ahead * dy
        const atZ = z + ahead * dz
        dx = SIGMA * (atY - atX)
        dy = atX * (RHO - atZ) - atY
        dz = atX * atY - BETA * atZ
        sumX += STAGE_WEIGHTS[stage] * dx
        sumY += STAGE_WEIGHTS[stage] * dy
        sumZ += STAGE_WEIGHTS[stage] * dz
      }
      x += (h / 6) * sumX
      y += (h / 6) * sumY
      z += (h / 6) * sumZ
    }
  }
  return out
}

export const LORENZ_SERIES = `The inputs were $x$, $y$ and $z$ of the Lorenz system [@lorenz1963], $dx/dt = 10 (y − x)$, $dy/dt = x (28 − z) − y$ and $dz/dt = x y − 8 z / 3$, integrated by fourth-order Runge–Kutta steps of 0.001 and sampled every 0.02. ${CHAOTIC_SCALING}`

export const lorenz = defineTask({
  schema,
  label: 'Lorenz prediction',
  help: 'Direct prediction of x, y and z of the Lorenz system from their true present values.',
  defaults: { 'split.buffer': 10_000 },
  scoring: ({ error }) => errorScoring(['x', 'y', 'z'], error),
  describe: (_, { count }) => [
    LORENZ_SERIES,
    `The targets were all three variables ${count('task.horizon', 'sample')} ahead, predicted directly from the true inputs.`,
  ],
  inputCount: () => 3,
  targetNames: () => ['x', 'y', 'z'],
  generate({ horizon }, split, seed) {
    const start = Array.from(startShift(seed, 3), (shift) => 1 + shift / 2)
    return chaoticForecast((samples) => integrateLorenz(start, samples), horizon, split)
  },
})
