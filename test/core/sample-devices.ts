import { counting } from '../../src/core/base'

const curveThrough = (drive, respond) => ({ drive, response: drive.map(respond) })
// Uneven knots, some nearly on top of each other, and a range that the drive leaves.
const knots = counting(-20, 20).map((i) => (i * Math.abs(i)) / 256)
const rising = [...new Set([...knots, 0.3, 0.3 + 1e-9, 0.3 + 2e-9])].sort((a, b) => a - b)
const even = counting(-15, 15).map((i) => i / 10)

/** One of each model that has a kernel, with no need of a file. */
export const sampleDevices = {
  lines: { kind: 'two-branch' },
  polynomial: { kind: 'polynomial', branch1: [0.1, 0.6, 0, -0.0005], branch2: [0.2] },
  tanh: { kind: 'tanh', softness: 0.7, initialBranch: 2 },
  relays: { kind: 'preisach', relays: 20 },
  'three banks of relays': { kind: 'preisach', relays: 130, initialBranch: 2 },
  'measured branches': {
    kind: 'measured',
    branch1: curveThrough(rising, (v) => 3 + v / (1 + Math.abs(v)) + (v > 0.3 ? 0.2 : 0)),
    branch2: curveThrough([-1.2, 0, 0.5, 1.9], (v) => 2.5 + v / 2),
    thresholdLow: -0.5,
    thresholdHigh: 0.75,
    lag: 1,
  },
  'measured curve': { kind: 'measured', model: 'curve', curve: curveThrough(rising, (v) => v * v), lag: 1 },
  'evenly spaced branches': {
    kind: 'measured',
    branch1: curveThrough(even, (v) => 1 + v * v * v),
    branch2: curveThrough(even, (v) => v / 3),
    thresholdLow: -0.5,
    thresholdHigh: 0.75,
  },
  'fitted Preisach': {
    kind: 'measured',
    model: 'preisach',
    lag: 1,
    preisach: {
      range: [-1.5, 1.75],
      level: 0.2,
      operators: [0, 0.1, 0.3, 0.6].map((radius) => ({
        radius,
        spacing: 0.4,
        heights: [0.1, 0.3 + radius, 0.2],
      })),
    },
  },
}

const equations = (state, update, response) => ({ kind: 'equations', state, update, response })

/** Those that take no threshold noise. */
export const noiselessDevices = {
  'the dynamic model': {
    kind: 'measured',
    model: 'dynamic',
    lag: 1,
    dynamic: {
      driveRange: [-1.5, 1.75],
      rowDuration: 0.5,
      base: [0.1, 0.4, 0, 0.05],
      states: [
        { clock: 'travel', logRate: [1, 0.5], target: [0, 1, 0.2], gain: [0.5, 0.1] },
        { clock: 'time', logRate: [0, 4], target: [0.2, -1], gain: [0.3] },
      ],
    },
  },
  'equations that soon forget': equations({ x: 0.3 }, { x: 'x + (tanh(V)^2 - x) / 3' }, 'V * exp(-x)'),
  'equations that slowly forget': equations(
    { x: 0.3 },
    { x: 'x + (V - x) / 12' },
    'tanh(exp(x) + exp(tanh(V)))',
  ),
  'equations that never forget': equations(
    { x: 0, y: 1 },
    { x: 'x + V / 8', y: 'tanh(x) - y / 2' },
    'sin(x) + y',
  ),
  'equations that swap their states': equations(
    { x: 1, y: 2, z: 0 },
    { x: 'y', y: 'V > 0.9 ? V : x', z: '3' },
    'x',
  ),
}
