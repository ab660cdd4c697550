import { streams, uniformRow } from '../../base/random'
import { stepped, type Reservoir } from './reservoir'

const SPECTRAL_RADIUS = 0.9
const LINKS_PER_UNIT = 10
const BIAS_RANGE = 0.2
const POWER_STEPS = 400

export interface Unit {
  sources: Uint16Array
  weights: Float64Array
}

function heard({ sources, weights }: Unit, state: Float64Array): number {
  let sum = 0
  for (let j = 0; j < sources.length; j++) sum += weights[j] * state[sources[j]]
  return sum
}

/** The rate at which repeated multiplication stretches a vector, which also suits a complex pair of eigenvalues. */
export function spectralRadius(units: Unit[]): number {
  let state = new Float64Array(units.length).fill(1)
  let growth = 0
  for (let step = 0; step < POWER_STEPS; step++) {
    const next = Float64Array.from(units, (unit) => heard(unit, state))
    const norm = Math.sqrt(next.reduce((sum, value) => sum + value * value, 0))
    state = next.map((value) => value / norm)
    if (step >= POWER_STEPS / 2) growth += Math.log(norm)
  }
  return Math.exp(growth / (POWER_STEPS / 2))
}

/** x(k) = tanh(W·x(k − 1) + W_in·u(k) + b) (Jaeger, 2001), with customary settings that are not tuned to the task. */
export function echoStateReservoir(
  inputs: Float64Array[],
  width: number,
  seed: number,
  realisation: number,
): Reservoir {
  const units = Array.from({ length: width }, (_, i) => {
    const draws = uniformRow(seed, streams.echoState, realisation, i, 2 * LINKS_PER_UNIT + 1 + inputs.length)
    return {
      sources: Uint16Array.from(draws.subarray(0, LINKS_PER_UNIT), (draw) =>
        Math.floor(((draw + 1) / 2) * width),
      ),
      weights: draws.slice(LINKS_PER_UNIT, 2 * LINKS_PER_UNIT),
      bias: BIAS_RANGE * draws[2 * LINKS_PER_UNIT],
      inputWeights: draws.slice(2 * LINKS_PER_UNIT + 1),
    }
  })
  const scale = SPECTRAL_RADIUS / spectralRadius(units)
  return stepped(width, inputs, () => {
    const state = new Float64Array(width)
    return (u, _, out) => {
      for (let i = 0; i < width; i++) {
        let sum = scale * heard(units[i], state) + units[i].bias
        for (let j = 0; j < u.length; j++) sum += units[i].inputWeights[j] * u[j]
        out[i] = Math.tanh(sum)
      }
      state.set(out)
    }
  })
}
