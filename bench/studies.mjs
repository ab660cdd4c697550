// What the benchmark runs. `peer` names the same work in bench/peer, and `masks` takes a second or two.
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

const capacity = { task: { kind: 'capacity' }, input: { gain: 2, offset: 0 } }
export const lorenz = { task: { kind: 'lorenz' } }
const mackeyGlass = { task: { kind: 'mackey-glass' } }
export const sweep = [
  { parameter: 'device.a1', from: 0, to: 1, steps: 21 },
  { parameter: 'device.b1', from: -0.5, to: 0.5, steps: 21 },
]

const drive = Array.from({ length: 100 }, (_, i) => -2 + (4 * i) / 99)
const branch = (shift) => ({ drive, response: drive.map((v) => Math.tanh(v + shift)) })
const loop = {
  kind: 'measured',
  branch1: branch(0.3),
  branch2: branch(-0.3),
  thresholdLow: -1,
  thresholdHigh: 1,
}
export const example = fileURLToPath(new URL('../resources/example-measurement.csv', import.meta.url))
const fitted = (model) => ({ ...capacity, device: { kind: 'measured', file: example, model } })
const readyMade = (id) =>
  createRequire(import.meta.url)('hysteresis-lab')
    .presets()
    .find((preset) => preset.id === id).study.device
const leaky = {
  kind: 'equations',
  parameters: { tau: 3 },
  state: { x: 0 },
  update: { x: 'x + dt * (tanh(V)^2 - x) / tau' },
  response: 'V * exp(-x)',
}
const delayNode = readyMade('delay-node')
const ring = { nodes: 10, maskSteps: 'shared', topology: 'ring', coupling: 0.5 }

export const works = [
  { name: 'Measured loop', study: { ...capacity, device: loop }, masks: 300, peer: 'measured' },
  { name: 'tanh', study: { ...capacity, device: { kind: 'tanh' } }, masks: 300, peer: 'tanh' },
  { name: '20 relays', study: { ...capacity, device: { kind: 'preisach' } }, masks: 300, peer: 'relays' },
  { name: 'Ring of 10', study: { ...capacity, network: ring }, masks: 300, peer: 'ring' },
  {
    name: 'Measured loop, read-out noise',
    study: { ...capacity, device: loop, readout: { noise: 0.01 } },
    masks: 300,
    peer: 'measured-noisy',
  },
  { name: 'Fitted Preisach', study: fitted('preisach'), masks: 400, peer: 'preisach' },
  {
    name: 'Fitted Preisach, read-out noise',
    study: { ...fitted('preisach'), readout: { noise: 0.01 } },
    masks: 400,
    peer: 'preisach-noisy',
  },
  { name: 'Fitted dynamic model', study: fitted('dynamic'), masks: 60 },
  { name: 'Equations, tanh and exp', study: { ...capacity, device: leaky }, masks: 300, peer: 'equations' },
  {
    name: 'Equations, volatile memristor',
    study: { ...capacity, device: readyMade('volatile-memristor') },
    masks: 200,
  },
  {
    name: 'Equations, delay node of 400 steps',
    study: {
      task: { kind: 'narma10' },
      device: { ...delayNode, parameters: { ...delayNode.parameters, T: 401 } },
      input: { maskLength: 400, gain: 2 },
    },
    masks: 2,
    peer: 'delay-node',
  },
  {
    name: 'Lorenz, threshold noise',
    study: { ...lorenz, device: { thresholdNoise: 0.1 } },
    masks: 300,
    peer: 'noise',
  },
  { name: 'Capacity, one point', study: capacity, masks: 2000, peer: 'capacity' },
  { name: 'Lorenz, one point', study: lorenz, masks: 1200, peer: 'lorenz' },
  { name: 'Mackey-Glass, one point', study: mackeyGlass, masks: 800, peer: 'mackey-glass' },
  { name: 'Capacity map', study: { ...capacity, sweep }, masks: 200, peer: 'capacity' },
  { name: 'Lorenz map', study: { ...lorenz, sweep }, masks: 60, peer: 'lorenz' },
  { name: 'Mackey-Glass map', study: { ...mackeyGlass, sweep }, masks: 25, peer: 'mackey-glass' },
]
