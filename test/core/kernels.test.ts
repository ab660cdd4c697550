// Each kernel must give what its rule in TypeScript gives.
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { extentOf } from '../../src/core/base'
import { setAccelerator } from '../../src/core/base/kernels/accelerated'
import { doubles } from '../../src/core/base/kernels/runtime'
import { randomSeries } from '../../src/core/base/random'
import { withoutHysteresis } from '../../src/core/devices/mean-curve'
import { prepareReservoir } from '../../src/core/engine/reservoirs/build-reservoir'
import { buildConverter } from '../../src/core/engine/reservoirs/converter'
import { echoStateReservoir } from '../../src/core/engine/reservoirs/echo-state'
import { nvarReservoir } from '../../src/core/engine/reservoirs/nvar'
import { StateRows } from '../../src/core/engine/state-rows'
import { loadWorkload } from '../../src/core/engine/workload'
import { generateSeries } from '../../src/core/study/masking'
import { resolveStudy } from '../../src/core/study/resolve'
import { loadAccelerator } from '../../src/native/accelerator'
import { runStudy } from './run-study'
import { noiselessDevices, sampleDevices } from './sample-devices'

/** Those that have been built and can run here. They have device kernels of their own. */
const accelerators = Object.values(loadAccelerator(join(__dirname, '../../out/native')))

function stepThrough({ width, start }, { inputs }) {
  const step = start()
  return Array.from(inputs[0], (_, k) => {
    const row = new Float64Array(width)
    step(
      inputs.map((values) => values[k]),
      k,
      row,
    )
    return [...row]
  })
}

/** Asks for training, test and training again, as a fit that falls back on the SVD does. */
function listRows(workload, reservoir) {
  const { sections } = workload
  const [rows, found] = [new StateRows(workload, reservoir), []]
  for (const section of [...sections, sections[0]]) {
    let k = section.first
    rows.forEachBlock(section, (block, count) => {
      for (let i = 0; i < count; i++)
        found.push({ k: k++, row: doubles(block + i * rows.width * 8, rows.width).slice() })
    })
    expect(k).toBe(section.first + section.count)
  }
  return found
}

function expectRuleFollowed(workload, reservoir, rounding = 0) {
  const { series, delays } = workload
  const [responses, found] = [stepThrough(reservoir, series), listRows(workload, reservoir)]
  for (const { k, row } of found) {
    const wanted = [...delays.flatMap((delay) => responses[k - delay]), 1, ...series.targets.map((y) => y[k])]
    if (row.some((value, j) => !(Math.abs(value - (wanted[j] ?? 0)) <= rounding)))
      expect({ k, row: [...row] }).toEqual({ k, row: wanted })
  }
  return found
}

/**
 * To the last bit, but for a fitted Preisach device, whose kernel adds the same terms in another order. The accelerator
 * gives the kernel's bits for every device.
 */
function expectDeviceFollowed(study, workload, change = undefined) {
  const build = (accelerator) => (setAccelerator(accelerator), prepareReservoir(study, change)(workload, 3))
  const plain = expectRuleFollowed(workload, build(undefined), study.device.preisach && !change ? 1e-13 : 0)
  for (const accelerator of accelerators)
    listRows(workload, build(accelerator)).forEach((found, i) => {
      if (found.row.some((value, j) => value !== plain[i].row[j])) expect(found).toEqual(plain[i])
    })
  setAccelerator(undefined)
}

const workloadOf = (study, series = generateSeries(study, {})) =>
  loadWorkload(series, study.split, study.readout.stateDelays)

const [nodes, spread] = [fc.constantFrom(1, 2, 3, 5, 9), fc.constantFrom(0, 0.2)]
const settings = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  thresholdNoise: fc.constantFrom(0, 0, 0.2),
  input: fc.record({
    maskLength: fc.constantFrom(1, 2, 7, 16, 33, 65),
    gain: fc.constantFrom(0.4, 2, 5),
    offset: fc.constantFrom(0, 0.3),
    delays: fc.constantFrom([], [], [1, 4]),
    stepDuration: fc.constantFrom(undefined, 0.8),
  }),
  network: fc.oneof(
    fc.constant({}),
    fc.record({ nodes, spread }),
    fc.record({
      nodes,
      spread,
      topology: fc.constantFrom('ring', 'random'),
      coupling: fc.constantFrom(0.1, -0.3),
    }),
  ),
  readout: fc.record({
    noise: fc.constantFrom(0, 0, 0.01),
    bits: fc.constantFrom(0, 0, 5),
    stateDelays: fc.constantFrom([], [], [2], [1, 50]),
  }),
  split: fc.record({
    buffer: fc.constantFrom(50, 107),
    train: fc.constantFrom(96, 201),
    test: fc.constant(49),
  }),
})

function studyOf(device, { thresholdNoise = 0, ...rest }) {
  const study = resolveStudy({ task: { kind: 'capacity', maxOrder: 2 }, ...rest, device })
  // A plain device with straight branches takes the offset into its lines, which rounds differently.
  const offset = device.kind === 'two-branch' ? 0 : study.input.offset
  return { ...study, input: { ...study.input, offset }, device: { ...study.device, thresholdNoise } }
}

function check(device, numRuns, change = undefined) {
  const property = fc.property(settings, (chosen) => {
    const study = studyOf(device, chosen)
    const workload = workloadOf(study)
    expectDeviceFollowed(study, workload, change)
  })
  fc.assert(property, { seed: 15, numRuns, endOnFailure: true })
}

describe.each(Object.entries({ ...sampleDevices, ...noiselessDevices }))('%s', (_, device) => {
  test('in any network, with noise, a lag, a converter and delays', () => check(device, 25))

  test('with its loop closed', () => check(device, 5, withoutHysteresis))

  test.each([
    [
      'many coupled nodes',
      { input: { maskLength: 2, gain: 2 }, network: { nodes: 67, topology: 'ring', coupling: 0.2 } },
    ],
    ['a mask longer than a round', { input: { maskLength: 1301, gain: 2 }, thresholdNoise: 0.1 }],
  ])('with %s', (_, changes) => {
    const study = studyOf(device, { split: { buffer: 2, train: 50, test: 5 }, ...changes })
    const workload = workloadOf(study)
    expectDeviceFollowed(study, workload)
  })

  test.each([
    ['lands exactly on thresholds and knots, and rests', (k) => (((k >> 1) * 7) % 17) / 4 - 2],
    ['dies away, and leaves ever more turning points', (k) => (k % 2 ? 1.4 : -1.4) * (1 - k / 1000)],
    ['switches once, long before a section', (k) => (k === 3 ? -2 : k === 450 ? 2 : 0.01 * (k % 5))],
  ])('with a drive that %s', (_, driveAt) => {
    const ring = { nodes: 16, topology: 'ring', coupling: 1e-9 }
    for (const [network, input] of [
      [{}, { mask: [[1]] }],
      [{}, { mask: [new Array(16).fill(1)] }],
      [ring, { maskLength: 1 }],
    ]) {
      const study = studyOf(device, {
        input: { ...input, gain: 1, offset: 0 },
        network,
        split: { buffer: 200, train: 200, test: 200 },
      })
      const drive = new Float64Array(800).map((_, k) => driveAt(k))
      const workload = workloadOf(study, { inputs: [drive], targets: [drive] })
      expectDeviceFollowed(study, workload)
    }
  })
})

describe('a Preisach device whose turning points mostly follow from its mask', () => {
  const device = { ...sampleDevices['fitted Preisach'], lag: undefined }
  const split = { buffer: 3, train: 150, test: 53 }

  test('with any mask, within its range and beyond', () => {
    const drives = fc.record({
      maskLength: fc.integer({ min: 16, max: 70 }),
      gain: fc.constantFrom(0.01, 1, 1.5, 1.7, -1),
      offset: fc.constantFrom(0, 0.2),
      maskValues: fc.constantFrom('uniform', 'uniform', 'binary'),
    })
    const property = fc.property(
      fc.nat(1e6),
      drives,
      fc.constantFrom({}, { nodes: 2, spread: 0.2 }),
      (seed, input, network) => {
        const study = studyOf(device, { seed, input, network, split })
        expectDeviceFollowed(study, workloadOf(study))
      },
    )
    fc.assert(property, { seed: 15, numRuns: 60, endOnFailure: true })
  })

  test('with inputs of 0, at which all steps tie', () => {
    const study = studyOf(device, { input: { maskLength: 40, gain: 1, offset: 0.3 }, split })
    const [u] = generateSeries(study, {}).inputs
    expectDeviceFollowed(
      study,
      workloadOf(study, { inputs: [u.map((value, k) => (k % 21 < 9 ? 0 : value))], targets: [u] }),
    )
  })

  test('with weights so alike that their steps tie by rounding', () => {
    const mask = [Array.from(randomSeries(4, 60), (w, m) => Math.round(4 * w) / 5 - m * 2e-16)]
    const study = studyOf(device, { input: { mask, gain: 1, offset: 0.3 }, split })
    expectDeviceFollowed(study, workloadOf(study))
  })
})

test('evenly spaced knots, with drives on them and just beside them', () => {
  // With sharp corners, so that the neighbouring segment would give other bits.
  const { drive: knots } = sampleDevices['evenly spaced branches'].branch1
  const device = {
    kind: 'measured',
    model: 'curve',
    curve: { drive: knots, response: knots.map((_, i) => i % 2) },
  }
  const study = studyOf(device, {
    input: { mask: [new Array(16).fill(1)], gain: 1, offset: 0 },
    split: { buffer: 0, train: 93, test: 93 },
  })
  const drive = Float64Array.from({ length: 186 }, (_, k) => knots[k % 31] * (1 + ((k % 3) - 1) * 2e-16))
  expectDeviceFollowed(study, workloadOf(study, { inputs: [drive], targets: [drive] }))
})

test('relays that switch at one and the same drive, with no loop', () => {
  const study = studyOf(
    { kind: 'preisach', halfWidth: 0, centreSpread: 0 },
    { input: { mask: [[1, 0, -1, 0]] }, split: { train: 60, test: 20 } },
  )
  const workload = workloadOf(study)
  expectDeviceFollowed(study, workload)
})

test('a device with no kernel is stepped by its rule', () =>
  check(sampleDevices.tanh, 8, (model) => ({ ...model, kernel: undefined })))

test('the baselines follow their rules', () => {
  const property = fc.property(settings, fc.integer({ min: 1, max: 70 }), (chosen, width) => {
    const study = studyOf(sampleDevices.lines, chosen)
    const workload = workloadOf(study)
    expectRuleFollowed(workload, echoStateReservoir(workload, width, study.seed, 1))
    expectRuleFollowed(workload, nvarReservoir(workload, study.input.delays, width))
  })
  fc.assert(property, { seed: 15, numRuns: 15, endOnFailure: true })
})

test('the converter spans the noiseless training responses', () => {
  const draft = { input: { maskLength: 7 }, split: { buffer: 9, train: 51, test: 300 } }
  const study = studyOf(sampleDevices.polynomial, draft)
  const workload = workloadOf(study)
  const noiseless = prepareReservoir(study)(workload, 0)
  const [low, high] = extentOf(stepThrough(noiseless, workload.series).slice(9, 60).flat())
  const converting = studyOf(sampleDevices.polynomial, { ...draft, readout: { bits: 3 } })
  expect(buildConverter(converting, 0, noiseless, workload.sections[0])).toMatchObject({
    low,
    bin: (high - low) / 8,
  })
})

test('a sweep of the ridge that is tested in several batches scores each as it scores alone', () => {
  const draft = {
    task: { kind: 'capacity', maxOrder: 50 },
    device: sampleDevices.tanh,
    input: { maskLength: 3 },
    split: { train: 200, test: 50 },
    realisations: 1,
  }
  const swept = runStudy({ ...draft, sweep: [{ parameter: 'readout.ridge', from: 1, to: 400, steps: 400 }] })
  const { length } = swept.columns
  for (const ridge of [1, 375, 376, 400])
    expect(swept.rows().slice((ridge - 1) * length + 3, ridge * length)).toEqual(
      runStudy({ ...draft, readout: { ridge } })
        .rows()
        .slice(2),
    )
})

test('a series with too many targets to hold twice gives the same rows', () => {
  const study = studyOf(sampleDevices.lines, {
    input: { maskLength: 2 },
    split: { buffer: 1100, train: 50, test: 5 },
  })
  const { inputs } = generateSeries(study, {})
  const targets = Array.from({ length: 2000 }, (_, t) => inputs[0].map((u) => u + t))
  const workload = workloadOf(study, { inputs, targets })
  expectRuleFollowed(workload, prepareReservoir(study)(workload, 0))
})
