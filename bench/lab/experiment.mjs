// Measures a known device as people do, and scores the true device on a task.
import { Matrix, solve } from 'ml-matrix'
import { devices } from './devices.mjs'

export const ROW_DURATION = 0.01
export const SPLIT = { buffer: 100, train: 5000, test: 2500 }
const MASK_LENGTH = 50
const RIDGE = 5e-6

/** Draws that follow from a text, by the hash of Fowler, Noll and Vo, and then a Weyl sequence that is mixed. */
function seededDraws(text) {
  let state = [...text].reduce(
    (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193),
    0x811c9dc5,
  )
  function unit() {
    state = (state + 0x9e3779b9) | 0
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return (((mixed ^ (mixed >>> 16)) >>> 0) + 0.5) / 2 ** 32
  }
  const normal = () => Math.sqrt(-2 * Math.log(unit())) * Math.cos(2 * Math.PI * unit())
  return { unit, normal, uniform: (count) => listOf(count, () => 2 * unit() - 1) }
}

const listOf = (length, valueAt) => Array.from({ length }, (_, k) => valueAt(k))
const extentOf = (values) =>
  values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity])

function variance(values) {
  const mean = values.reduce((total, value) => total + value) / values.length
  return values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length
}

function ramps(corners, step = 0.01) {
  const legs = corners.slice(1).flatMap((to, c) => {
    const count = Math.max(1, Math.round(Math.abs(to - corners[c]) / step))
    return listOf(count, (k) => corners[c] + ((to - corners[c]) * k) / count)
  })
  return [...legs, corners.at(-1)]
}

/** Ten samples for each of four masks and gains. */
const maskedSteps = ({ uniform }) =>
  [1, 0.5, 1, 0.8].flatMap((gain) => {
    const mask = uniform(MASK_LENGTH)
    return uniform(10).flatMap((u) => mask.map((value) => gain * u * value))
  })

const MAJOR = ramps([1, -1, 1, -1, 1, -1, 1])
const reversalCurves = (depths, step) => ramps([1, ...depths.flatMap((depth) => [1 - depth, 1])], step)
const SWEEPS = [
  MAJOR,
  reversalCurves(
    listOf(20, (k) => (k + 1) / 10),
    0.02,
  ),
]

/** The drive of each file, and how it is read. Noise is a share of half the major loop's range, and 0.005 unless given. */
const habits = {
  major: () => ({ drives: [MAJOR] }),
  'from-zero': () => ({ drives: [ramps([0, 1, -1, 1, -1, 0])] }),
  endurance: () => ({ drives: [listOf(52_000, (k) => Math.cos((2 * Math.PI * k) / 103.7))] }),
  '8-bit': () => ({ drives: [MAJOR], noise: 0.002, code: 2.5 / 256 }),
  reversals: () => ({ drives: SWEEPS }),
  quiet: () => ({ drives: SWEEPS, noise: 0.001 }),
  noisy: () => ({ drives: SWEEPS, noise: 0.02 }),
  filtered: () => ({ drives: SWEEPS, noise: 0.01, filterRows: 5 }),
  spikes: () => ({ drives: SWEEPS, spikes: 2 }),
  coarse: () => ({ drives: [reversalCurves([2, 2, 1.625, 1.25, 0.875, 0.5, 2], 1 / 8)] }),
  random: ({ uniform }) => ({ drives: [uniform(3000)] }),
  probe(draws) {
    const steps = [-1, 1, ...maskedSteps(draws)]
    return { drives: [[...SWEEPS.flat(), ...steps, ...steps]] }
  },
}

const habitsByDevice = {
  preisach: Object.keys(habits),
  'jiles-atherton': ['major', 'quiet', 'probe'],
  'bouc-wen': ['major', 'quiet', 'probe'],
  switch: ['major', 'spikes', 'probe'],
  memristor: ['reversals', 'random', 'probe'],
  'no-hysteresis': ['from-zero', 'random'],
}
export const cases = Object.entries(habitsByDevice).flatMap(([device, own]) =>
  own.map((habit) => `${device}/${habit}`),
)

/** Whether the measurement settles the device, and one of the product's models can describe it. */
export const isKnowable = (name) =>
  /^(switch|no-hysteresis)|^memristor\/(random|probe)|^preisach\/(reversals|quiet|noisy|filtered|spikes|random|probe)/.test(
    name,
  )

function rungeKutta(slopeOf, state, h) {
  const ahead = (slopes, share) => state.map((value, i) => value + share * h * slopes[i])
  const a = slopeOf(state, 0)
  const b = slopeOf(ahead(a, 0.5), 0.5)
  const c = slopeOf(ahead(b, 0.5), 0.5)
  const d = slopeOf(ahead(c, 1), 1)
  return state.map((value, i) => value + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6)
}

const TRANSIENT = 1000

function rescaled(values) {
  const [low, high] = extentOf(values)
  return values.map((value) => (value - low) / (high - low))
}

function lorenz(count, { unit }) {
  let state = [1 + unit(), 1, 20]
  const slopeOf = ([x, y, z]) => [10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z]
  const states = listOf(TRANSIENT + count, () => {
    for (let i = 0; i < 4; i++) state = rungeKutta(slopeOf, state, 0.005)
    return state
  })
  return [0, 1, 2].map((i) => rescaled(states.slice(TRANSIENT).map((own) => own[i])))
}

function mackeyGlass(count, { unit }) {
  const [perUnit, delay] = [20, 17 * 20]
  const xs = new Array(delay + 1).fill(0.8 + 0.4 * unit())
  while (xs.length < (TRANSIENT + count) * perUnit) {
    const [early, late] = [xs.at(-1 - delay), xs.at(-delay)]
    const pastAt = (share) => early + share * (late - early)
    const slopeOf = ([x], share) => [(0.2 * pastAt(share)) / (1 + pastAt(share) ** 10) - 0.1 * x]
    xs.push(...rungeKutta(slopeOf, [xs.at(-1)], 1 / perUnit))
  }
  return rescaled(listOf(count, (k) => xs[(TRANSIENT + k) * perUnit]))
}

function legendreUpTo(order, u) {
  const columns = [u.map(() => 1), u]
  for (let n = 1; n < order; n++)
    columns.push(u.map((x, k) => ((2 * n + 1) * x * columns[n][k] - n * columns[n - 1][k]) / (n + 1)))
  return columns.slice(1)
}

const SAMPLES = 2 * SPLIT.buffer + SPLIT.train + SPLIT.test

/** By the metric that is compared: the product's task, and the same task with inputs of our own. */
export const tasks = {
  Csum: {
    task: { kind: 'capacity', maxOrder: 20 },
    draw: ({ uniform }, u = uniform(SAMPLES)) => ({ inputs: [u], targets: legendreUpTo(20, u) }),
  },
  MC1: {
    task: { kind: 'memory', maxDelay: 1 },
    draw: ({ uniform }, u = uniform(SAMPLES)) => ({ inputs: [u], targets: [[0, ...u]] }),
  },
  'nrmse:x': {
    task: { kind: 'mackey-glass' },
    draw: (draws, x = mackeyGlass(SAMPLES + 12, draws)) => ({
      inputs: [x],
      targets: [x.slice(12)],
      stateDelay: 9,
    }),
  },
  'nrmse:z': {
    task: { kind: 'lorenz' },
    draw: (draws, inputs = lorenz(SAMPLES + 1, draws)) => ({ inputs, targets: [inputs[2].slice(1)] }),
  },
}

/** The NMSE of each target, by ridge regression. */
function testReadout(responses, { targets, stateDelay }) {
  const ofSample = (k) => responses.slice(k * MASK_LENGTH, (k + 1) * MASK_LENGTH)
  const section = (first, count) => [
    new Matrix(
      listOf(count, (i) => [
        ...ofSample(first + i),
        ...(stateDelay ? ofSample(first + i - stateDelay) : []),
        1,
      ]),
    ),
    new Matrix(listOf(count, (i) => targets.map((target) => target[first + i]))),
  ]
  const [[states, wanted], [tested, truth]] = [
    section(SPLIT.buffer, SPLIT.train),
    section(SAMPLES - SPLIT.test, SPLIT.test),
  ]
  const across = states.transpose()
  const weights = solve(across.mmul(states).add(Matrix.eye(states.columns).mul(RIDGE)), across.mmul(wanted))
  const errors = tested.mmul(weights).sub(truth).pow(2).mean('column')
  return errors.map((error, t) => error / variance(truth.getColumn(t)))
}

/** `name` is one of `cases`. */
export function setUpExperiment(name, seed) {
  const [deviceName, habit] = name.split('/')
  const [draws, ofDevice] = [seededDraws(`${seed} ${name}`), seededDraws(`${seed} ${deviceName}`)]
  const device = devices[deviceName](() => 0.8 + 0.45 * ofDevice.unit())
  /** After a history that the files do not tell. */
  function respond(drive) {
    const history = ramps([0, 1, -1, 1, -1, drive[0]])
    return device([...history, ...drive]).slice(history.length)
  }
  const [least, most] = extentOf(respond(MAJOR))
  const half = (most - least) / 2
  const { drives, noise = 0.005, code = 0, filterRows = 0, spikes = 0 } = habits[habit](draws)

  function measure(drive) {
    const kept = Math.exp(-1 / filterRows)
    let scatter = draws.normal()
    const readings = respond(drive).map(
      (y) => y / half + noise * (scatter = kept * scatter + Math.sqrt(1 - kept ** 2) * draws.normal()),
    )
    for (let i = 0; i < spikes; i++) readings[Math.floor(draws.unit() * readings.length)] += 3
    const rows = readings.map((y, k) => [
      k * ROW_DURATION,
      drive[k],
      half * (code ? Math.round(y / code) * code : y),
    ])
    return [
      'Time (s),Drive (V),Response',
      ...rows.map((row) => row.map((value) => +value.toPrecision(7)).join()),
    ].join('\n')
  }
  const trueNoise = Math.hypot(noise, code / Math.sqrt(12))

  /** A random mask at the gain that keeps the drive within 0.9, and the true device's score with it. */
  function scoreTruly(metric) {
    const problem = tasks[metric].draw(draws)
    const mask = problem.inputs.map(() => draws.uniform(MASK_LENGTH))
    const unscaled = listOf(SAMPLES * MASK_LENGTH, (j) =>
      mask.reduce(
        (v, row, i) => v + row[j % MASK_LENGTH] * problem.inputs[i][Math.floor(j / MASK_LENGTH)],
        0,
      ),
    )
    const gain = 0.9 / Math.max(...extentOf(unscaled).map(Math.abs))
    const responses = respond(unscaled.map((v) => gain * v)).map((y) => y / half + trueNoise * draws.normal())
    const errors = testReadout(responses, problem)
    const truth = metric.startsWith('nrmse')
      ? Math.sqrt(errors[0])
      : errors.reduce((total, error) => total + 1 - error, 0)
    return { mask, gain, truth }
  }
  return { files: drives.map(measure), noise: trueNoise, measure, scoreTruly }
}
