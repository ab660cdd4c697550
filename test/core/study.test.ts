import { describe, expect, it } from 'vitest'
import { withValue } from '../../src/core/base/paths'
import { presets } from '../../src/core/study/presets'
import { resolveStudy } from '../../src/core/study/resolve'
import { axesOf } from '../../src/core/study/sweep'

const task = { kind: 'capacity' }
const valuesOf = (axis) => axesOf(resolveStudy({ task, sweep: [axis] }))[0].values

describe('defaults', () => {
  it('follow the task', () => {
    expect(resolveStudy({ task: { kind: 'mackey-glass' } })).toMatchObject({
      task: { horizon: 12 },
      device: { a1: 0.6, a2: 0.5, b1: 0.1, b2: 0, thresholdLow: -1, thresholdHigh: 1, initialBranch: 1 },
      input: { gain: 4, maskLength: 100 },
      readout: { ridge: 5e-6, stateDelays: [9] },
      split: { buffer: 10_000, train: 10_000, test: 5000 },
      realisations: 200,
    })
  })

  it.each(presets)('$id resolves, and resolves again to the same study', ({ draft }) => {
    const study = resolveStudy(draft)
    expect(resolveStudy(JSON.parse(JSON.stringify(study)))).toEqual(study)
  })
})

describe('grids', () => {
  it('have clean values', () => {
    const expected = Array.from({ length: 21 }, (_, i) => (i - 10) / 20)
    expect(valuesOf({ parameter: 'device.b1', from: -0.5, to: 0.5, steps: 21 })).toEqual(expected)
    expect(valuesOf({ parameter: 'device.b1', from: -0.1, to: 0.2, steps: 4 })).toEqual([-0.1, 0, 0.1, 0.2])
    expect(valuesOf({ parameter: 'readout.ridge', from: 1e-8, to: 1e-2, steps: 4, scale: 'log' })).toEqual([
      1e-8, 1e-6, 1e-4, 1e-2,
    ])
  })

  it('round a whole-number setting', () => {
    expect(valuesOf({ parameter: 'input.maskLength', from: 1, to: 3, steps: 6 })).toEqual([1, 2, 3])
  })
})

describe('a bad study names the setting and the fix', () => {
  it.each([
    [{ input: { gian: 2 } }, /input\.gian: Unknown key\. Did you mean "gain"/],
    [{ device: { gain: 2 } }, /Did you mean "input\.gain"/],
    [{ task: { kind: 'lorentz' } }, /task\.kind: Choose a kind: capacity, lorenz/],
    [{ input: { maskLength: 0 } }, /input\.maskLength: 0 is not allowed\. Use a whole number from 1/],
    [{ input: { maskLength: 2.5 } }, /input\.maskLength: 2.5 is not allowed/],
    [{ input: { gain: '2' } }, /input\.gain: "2" is not allowed\. Use a number/],
    [{ device: 3 }, /^device: /],
    [{ device: { thresholdLow: 2 } }, /device\.thresholdLow: .*above the high threshold 1\. Lower it/],
    [{ readout: { stateDelays: [101] } }, /readout\.stateDelays: .*raise split\.buffer to 101/],
    [{ input: { mask: [[1], [1]] } }, /input\.mask: .*one per input: 1/],
    [
      { sweep: [{ parameter: 'device.a3', values: [1] }] },
      /sweep\.0\.parameter: .*Did you mean "device\.a1"/,
    ],
    [{ sweep: [{ parameter: 'device.a1', from: 0, to: 1 }] }, /sweep\.0: Give either/],
    [{ sweep: [{ parameter: 'input.maskLength', values: [5, 0] }] }, /sweep\.0: For input\.maskLength, 0 is/],
    [{ sweep: [{ parameter: 'device.thresholdLow', values: [0, 3] }] }, /low threshold 3 is above/],
    [{ sweep: [{ parameter: 'readout.ridge', from: 0, to: 1, steps: 3, scale: 'log' }] }, /logarithmic/],
    [{ realisations: 1e6, sweep: [{ parameter: 'seed', from: 1, to: 9, steps: 9 }] }, /fewer steps or masks/],
  ])('%j', (settings, message) => {
    expect(() => resolveStudy({ task, ...settings })).toThrow(message)
  })
})

it('setting a path leaves the original and the prototype alone', () => {
  const original = { a: { list: [1, 2] } }
  expect(withValue(original, 'a.list.1', 5)).toEqual({ a: { list: [1, 5] } })
  expect(Object.keys(withValue(original, '__proto__.x', 1))).toEqual(['a', '__proto__'])
  expect([original.a.list, {}.x]).toEqual([[1, 2], undefined])
})
