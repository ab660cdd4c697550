import { exp, log, tanh, tanhTable } from '../../base'
import { type Link, loadLinks } from '../../base/kernels/link-layout'
import { allocate, copyDoubles, doubles, kernels, roundUp } from '../../base/kernels/runtime'
import { streams, uniformRow } from '../../base/random'
import type { Stepper } from '../../tasks/training'
import type { Workload } from '../workload'
import { BLOCK_ROWS, type Reservoir } from './reservoir'
import { type Pass, resettingPass, streamed } from './stream'

const SPECTRAL_RADIUS = 0.9
const LINKS_PER_UNIT = 10
const BIAS_RANGE = 0.2
const POWER_STEPS = 400

interface Unit {
  links: Link[]
  bias: number
  inputWeights: Float64Array
}

function heard(links: Link[], state: Float64Array): number {
  let sum = 0
  for (const { from, weight } of links) sum += weight * state[from]
  return sum
}

/** The rate at which repeated multiplication stretches a vector, which also suits a complex pair of eigenvalues. */
export function spectralRadius(rows: Link[][]): number {
  const [state, next] = [new Float64Array(rows.length).fill(1), new Float64Array(rows.length)]
  let growth = 0
  for (let step = 0; step < POWER_STEPS; step++) {
    let squares = 0
    for (let i = 0; i < rows.length; i++) squares += (next[i] = heard(rows[i], state)) * next[i]
    const norm = Math.sqrt(squares)
    for (let i = 0; i < rows.length; i++) state[i] = next[i] / norm
    if (step >= POWER_STEPS / 2) growth += log(norm)
  }
  return exp(growth / (POWER_STEPS / 2))
}

/** x(k) = tanh(W·x(k − 1) + W_in·u(k) + b), where W is the links times `scale`. */
function startRule(units: Unit[], scale: number): Stepper {
  const state = new Float64Array(units.length)
  return (u, _, out) => {
    for (let i = 0; i < units.length; i++) {
      let sum = scale * heard(units[i].links, state) + units[i].bias
      for (let j = 0; j < u.length; j++) sum += units[i].inputWeights[j] * u[j]
      out[i] = tanh(sum)
    }
    state.set(out)
  }
}

function openKernel(units: Unit[], scale: number, workload: Workload, state = new Float64Array()): Pass {
  const { advanceEchoState, copyRows } = kernels()
  const inputCount = workload.series.inputs.length
  const lanes = roundUp(units.length, 2)
  const [links, tanhValues] = [loadLinks(units.map((unit) => unit.links)), copyDoubles(tanhTable())]
  const [weights, latest] = [allocate((1 + inputCount) * lanes), allocate((1 + BLOCK_ROWS) * lanes)]
  const table = doubles(weights, (1 + inputCount) * lanes)
  units.forEach(({ bias, inputWeights }, i) =>
    [bias, ...inputWeights].forEach((weight, row) => (table[row * lanes + i] = weight)),
  )
  doubles(latest, lanes).set(state)
  const rowOf = (k: number) => latest + (1 + k) * lanes * 8
  return {
    advance(first, count, out, stride) {
      const inputs = workload.inputs + first * inputCount * 8
      advanceEchoState(
        inputs,
        inputCount,
        count,
        weights,
        links,
        LINKS_PER_UNIT,
        scale,
        tanhValues,
        lanes,
        rowOf(0),
      )
      for (let k = 0; k < count; k++) copyRows(rowOf(k), 1, units.length, out + k * stride * 8, stride)
      copyRows(rowOf(count - 1), 1, lanes, latest, lanes)
    },
    pause() {
      const saved = doubles(latest, lanes).slice()
      return () => openKernel(units, scale, workload, saved)
    },
  }
}

/** An echo state network (Jaeger, 2001), with customary settings that are not tuned to the task. */
export function echoStateReservoir(
  workload: Workload,
  width: number,
  seed: number,
  realisation: number,
): Reservoir {
  const drawCount = 2 * LINKS_PER_UNIT + 1 + workload.series.inputs.length
  const units = Array.from({ length: width }, (_, i) => {
    const draws = uniformRow(seed, streams.echoState, realisation, i, drawCount)
    return {
      links: Array.from(draws.subarray(0, LINKS_PER_UNIT), (draw, j) => ({
        from: Math.floor(((draw + 1) / 2) * width),
        weight: draws[LINKS_PER_UNIT + j],
      })),
      bias: BIAS_RANGE * draws[2 * LINKS_PER_UNIT],
      inputWeights: draws.slice(2 * LINKS_PER_UNIT + 1),
    }
  })
  const scale = SPECTRAL_RADIUS / spectralRadius(units.map(({ links }) => links))
  const start = () => startRule(units, scale)
  const begin = resettingPass(start, workload.series, width) ?? (() => openKernel(units, scale, workload))
  return { width, start, responder: streamed(width, begin) }
}
