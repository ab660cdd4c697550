import { expect, it } from 'vitest'
import { outlookOf } from '../../src/core/engine/outlook'
import { SeriesCache } from '../../src/core/engine/series-cache'
import { resolveStudy } from '../../src/core/study/resolve'
import { small } from './run-study'

const outlook = (settings) =>
  outlookOf(resolveStudy({ task: { kind: 'capacity' }, ...small, ...settings }), new SeriesCache(), 1)
const sweeping = (parameter, values) => ({ sweep: [{ parameter, values }] })

it('counts the trainings, also where the masks are swept', () => {
  expect(outlook(sweeping('realisations', [2, 5])).trainings).toBe(7)
})

it.each([
  [{}, undefined],
  [{ input: { gain: 1 } }, /^The drive .* threshold at −1 or 1,/],
  [{ input: { gain: 1 }, device: { thresholdNoise: 0.1 } }, undefined],
  [{ input: { gain: 1.5, offset: 0.6 } }, /^The drive .* threshold at −1,/],
  [{ input: { gain: 9, mask: [[0.1, -0.05]] } }, /^The drive stays within −0\.\d+ to 0\.\d+/],
  [{ task: { kind: 'lorenz' }, input: { gain: 0.6 } }, undefined],
  [sweeping('input.gain', [0.5, 2]), /^At one end/],
  [sweeping('input.offset', [-3, 0, 3]), undefined],
])('warns of a threshold that the drive cannot pass: %j', (settings, warning) => {
  expect(outlook(settings).warning).toEqual(warning && expect.stringMatching(warning))
})
