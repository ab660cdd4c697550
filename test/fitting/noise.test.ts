import { expect, it } from 'vitest'
import { fitFiles, randomSteps } from './fit'
import { magnet, ramps, withNoise } from './synthetic'

const v = ramps([2, -2, 2, -2, 2, -2, 2], 0.02)
const loop = magnet(v).response
/** Sweeps that never pass the same drive twice, so that only a model can show the noise. */
const unrepeated = v.map((_, k) => 2 * Math.cos(k / 63.3))
const curve = unrepeated.map(Math.tanh)

/** Each reading keeps 80% of the last one's noise, which has the standard deviation `size`. */
function withFilteredNoise(values, size) {
  const draws = withNoise(new Float64Array(values.length), 0.6 * size)
  let noise = 0
  return values.map((value, k) => value + (noise = 0.8 * noise + draws[k]))
}
const rounded = (values, step) => values.map((value) => step * Math.round(value / step))

it.each([
  ['white noise', v, withNoise(loop, 0.01), 0.01],
  ['filtered noise, from repeats', v, withFilteredNoise(loop, 0.01), 0.01],
  ['filtered noise, from residuals', unrepeated, withFilteredNoise(curve, 0.01), 0.01],
  [
    'a coarse converter with a little noise',
    v,
    rounded(withNoise(loop, 0.002), 0.01),
    Math.hypot(0.002, 0.01 / 12 ** 0.5),
  ],
  ['a coarse converter alone', unrepeated, rounded(curve, 0.01), 0.01 / 12 ** 0.5],
])('%s is found within a fifth', (_, v, i, truth) => {
  const { noise, codes } = fitFiles([{ v, i }])
  expect(Math.abs(noise / truth - 1)).toBeLessThan(0.2)
  expect(codes).not.toContain('noise-at-most')
})

it('readings with no noise are given a little, so that no study is noiseless', () => {
  expect(fitFiles([{ v, i: v.map((x) => 3 * x) }]).noise).toBeCloseTo(1e-4 * 6, 10)
})

it('a misfit passes for noise on steps that never repeat, and not on steps that do', () => {
  // No model of ours multiplies the drive by that of three steps ago.
  const respond = (drive) =>
    withNoise(
      drive.map((x, k) => x + 0.6 * x * (drive[k - 3] ?? 0)),
      0.01,
    )
  const once = randomSteps(600)
  const twice = Float64Array.of(...once.slice(300), ...once.slice(300))
  const [single, repeated] = [once, twice].map((v) => fitFiles([{ v, i: respond(v) }]))
  expect(single.noise).toBeGreaterThan(0.1)
  expect(single.codes).toEqual(expect.arrayContaining(['noise-at-most', 'no-model-fits']))
  expect(Math.abs(repeated.noise / 0.01 - 1)).toBeLessThan(0.2)
  expect(repeated.codes).toContain('no-model-fits')
})
