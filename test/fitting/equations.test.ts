import { describe, expect, it } from 'vitest'
import { counting } from '../../src/core/base'
import { randomSeries } from '../../src/core/base/random'
import { readyEquations } from '../../src/core/devices/equations/ready-made'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { replayTable } from '../../src/core/fitting/replay'
import { findWarnings } from '../../src/core/results/checks/checks'
import { fitStudy } from '../../src/core/study/fit-study'
import { resolveStudy } from '../../src/core/study/resolve'
import { tableOf } from '../core/run-study'

/** Two cycles of a sine at each of these times per row, with 1% of noise. `step` takes the drive and that time. */
function measure(step, durations = [1e-3, 4e-3]) {
  const rows = durations.flatMap((dt) =>
    counting(1, 100).map((k) => ({ dt, v: 2 * Math.sin((2 * Math.PI * k) / 50) })),
  )
  const noise = randomSeries(3, rows.length)
  let time = 0
  return tableOf({
    time: rows.map(({ dt }) => (time += dt)),
    voltage: rows.map(({ v }) => v),
    current: rows.map(({ v, dt }, k) => step(v, dt) * (1 + 0.01 * noise[k])),
  })
}

function lowPass() {
  let x = 0
  return (v, dt) => 3e-7 * ((x = v + Math.exp(-dt / 0.02) * (x - v)) - 0.4)
}

const lowPassEquations = {
  kind: 'equations',
  file: 'data.csv',
  parameters: { tau: 0.1, g: 1, shift: 0.2, unfelt: 7 },
  state: { x: 0 },
  update: { x: 'V + exp(-dt / tau) * (x - V)' },
  response: 'g * (x + shift) + 0 * unfelt',
}
const draftOf = (device) => ({ task: { kind: 'capacity' }, device })
function warningsOf(draft, data) {
  return findWarnings({ study: resolveStudy(draft, data), series: new SeriesCache(data) })
    .map(({ message }) => message)
    .join('\n')
}

describe('equations fitted to a low-pass filter', () => {
  const data = { device: measure(lowPass()) }
  const fitted = fitStudy(draftOf(lowPassEquations), data).study
  const { parameters, evidence } = fitted.device

  it('find its values, from other units and the wrong sign, and leave alone what does not matter', () => {
    expect(parameters.tau / 0.02).toBeCloseTo(1, 2)
    expect(parameters.g / 3e-7).toBeCloseTo(1, 2)
    expect(parameters.shift).toBeCloseTo(-0.4, 2)
    expect(parameters.unfelt).toBe(7)
    expect(evidence.statements.join(' ')).toMatch(/fit no better: unfelt\./)
  })

  it('have the noise as their held-out error, beside the other models', () => {
    expect(evidence.heldOutError).toBeGreaterThan(0.004)
    expect(evidence.heldOutError).toBeLessThan(0.008)
    expect(evidence.statements[1]).toMatch(/whole cycles.*Preisach 0\.\d/)
    expect(warningsOf(fitted, data)).toBe('')
  })

  it('predict a sweep at another rate', () => {
    const { error } = replayTable(resolveStudy(fitted, data).device, measure(lowPass(), [2e-2]), {})
    expect(error).toBeLessThan(0.01)
  })

  it('are driven within the measured range, and warned of beyond it', () => {
    expect(fitted.input).toMatchObject({ gain: 1.996, offset: 0 })
    expect(warningsOf({ ...fitted, input: { gain: 3 } }, data)).toMatch(/nothing has tested the model/)
  })

  it('do not vouch for values that were never fitted, or were edited', () => {
    expect(warningsOf(draftOf(lowPassEquations), data)).toMatch(/have not been fitted/)
    const edited = { ...fitted, device: { ...fitted.device, parameters: { ...parameters, tau: 1 } } }
    expect(warningsOf(edited, data)).toMatch(/changed since the fit/)
  })
})

it('equations that miss the device say so, and a fixed parameter stays', () => {
  const wrong = {
    ...lowPassEquations,
    parameters: { ...lowPassEquations.parameters, tau: 1e-5 },
    fixed: ['tau', 'unfelt'],
  }
  const { parameters, evidence } = fitStudy(draftOf(wrong), { device: measure(lowPass(), [1e-3]) }).study
    .device
  expect(parameters.tau).toBe(1e-5)
  expect(evidence.verdict).toMatch(/do not describe/)
})

it('parameters that stand in for each other are not passed off as results', () => {
  const twins = { ...lowPassEquations, parameters: { tau: 0.1, a: 1, b: 1 }, response: 'a * b * (x - 0.4)' }
  const { evidence } = fitStudy(draftOf(twins), { device: measure(lowPass()) }).study.device
  expect(evidence.doubts.join()).toMatch(/do not settle a and b /)
})

it('a fit finds thresholds, which have no slope', () => {
  let isOn = true
  const table = measure((v) => {
    isOn = v > 1.3 || (isOn && v >= -0.6)
    return isOn ? 0.6 * v + 1 : 0.5 * v
  })
  const { equations } = readyEquations['slow-switch']
  const device = {
    ...lowPassEquations,
    ...equations,
    parameters: { ...equations.parameters, tau: 0, b1: 0.5 },
    fixed: ['tau', 'a1', 'a2', 'b2'],
  }
  const { parameters, evidence } = fitStudy(draftOf(device), { device: table }).study.device
  expect(evidence.heldOutError).toBeLessThan(0.01)
  expect(parameters.high).toBeCloseTo(1.3, 0.5)
  expect(parameters.low).toBeCloseTo(-0.6, 0.5)
})

it('a long measurement is not compared at one phase of its cycle', () => {
  const voltage = counting(0, 15_999).map((k) => Math.abs((k % 20) - 10) - 5)
  const device = { kind: 'equations', file: 'data.csv', parameters: { a: 1 }, response: 'a * V^3' }
  const table = tableOf({ voltage, current: voltage.map((v) => 4 * v ** 3) })
  expect(fitStudy(draftOf(device), { device: table }).study.device.parameters.a).toBeCloseTo(4, 5)
})
