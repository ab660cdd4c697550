import { z } from 'zod'
import { startShift } from '../base/random'
import { errorScoring, errorSetting } from './scoring'
import { CHAOTIC_SCALING, chaoticForecast, horizonSetting } from './series'
import { defineTask } from './task-kind'

const schema = z.strictObject({
  kind: z.literal('mackey-glass'),
  horizon: horizonSetting(12),
  error: errorSetting,
})

const [TAU, BETA, GAMMA] = [17, 0.2, 0.1]

function feedback(past: number): number {
  // Math.pow may round differently between runtimes, and chaos would amplify that.
  const fifth = past * past * past * past * past
  return (BETA * past) / (1 + fifth * fifth)
}

/**
 * x′ = β·x(t − τ) / (1 + x(t − τ)¹⁰) − γ·x from a constant history, sampled every 1 (Mackey and Glass, 1977).
 * RK4, with cubic Hermite midpoints for the delayed term.
 */
export function integrateMackeyGlass(start: number, samples: number, stepsPerSample = 100): Float64Array {
  const h = 1 / stepsPerSample
  const delaySteps = TAU * stepsPerSample
  const values = new Float64Array(delaySteps).fill(start)
  const rates = new Float64Array(delaySteps)
  const out = new Float64Array(samples)
  let x = start
  for (let step = 0; step < samples * stepsPerSample; step++) {
    if (step % stepsPerSample === 0) out[step / stepsPerSample] = x
    const slot = step % delaySteps
    const next = (slot + 1) % delaySteps
    const hermite = (values[slot] + values[next]) / 2 + (h / 8) * (rates[slot] - rates[next])
    const midway = feedback(step < delaySteps ? start : hermite)
    const k1 = feedback(values[slot]) - GAMMA * x
    const k2 = midway - GAMMA * (x + (h / 2) * k1)
    const k3 = midway - GAMMA * (x + (h / 2) * k2)
    const k4 = feedback(values[next]) - GAMMA * (x + h * k3)
    values[slot] = x
    rates[slot] = k1
    x += (h / 6) * (k1 + 2 * k2 + 2 * k3 + k4)
  }
  return out
}

export const MACKEY_GLASS_SERIES = `The input was the Mackey-Glass series [@mackey1977], $dx/dt = 0.2 x(t − 17) / (1 + x(t − 17)¹⁰) − 0.1 x(t)$, integrated by fourth-order Runge–Kutta steps of 0.01 with cubic Hermite interpolation of the delayed term, and sampled at unit intervals. ${CHAOTIC_SCALING}`

export const mackeyGlass = defineTask({
  schema,
  label: 'Mackey-Glass prediction',
  help: 'Predict a chaotic delay equation, with delayed states as memory.',
  defaults: { 'input.gain': 4, 'split.buffer': 10_000, 'readout.stateDelays': [9] },
  scoring: ({ error }) => errorScoring(['x'], error),
  describe: (_, { count }) => [
    MACKEY_GLASS_SERIES,
    `The target was the series ${count('task.horizon', 'sample')} ahead, predicted directly from the true inputs.`,
  ],
  inputCount: () => 1,
  targetNames: () => ['x'],
  generate({ horizon }, split, seed) {
    const start = 1.2 + startShift(seed, 1)[0] / 10
    return chaoticForecast((samples) => [integrateMackeyGlass(start, samples)], horizon, split)
  },
})
