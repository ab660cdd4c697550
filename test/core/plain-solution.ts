import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import { allocate, doubles, kernels, withScratch } from '../../src/core/base/kernels/runtime'
import { streams } from '../../src/core/base/random'

/** Algorithm 1 of the paper. Between the thresholds, and exactly on them, the device stays where it is. */
export function nextBranch(branch, v, low, high) {
  if (v > high) return 1
  if (v < low) return 2
  return branch
}

export function normalRow(seed, realisation, sample, count) {
  return withScratch(() => {
    const out = allocate(count)
    kernels().fillNormal(seed, streams.thresholdNoise, realisation, sample, out, count)
    return [...doubles(out, count)]
  })
}

function responses({ inputs }, { scaledMask, seed, realisation }, device) {
  let branch = device.initialBranch
  return Array.from(inputs[0], (_, k) =>
    normalRow(seed, realisation, k, scaledMask[0].length).map((xi, m) => {
      const v = inputs.reduce((sum, u, i) => sum + u[k] * scaledMask[i][m], 0)
      const shift = device.thresholdNoise * xi
      branch = nextBranch(branch, v, device.thresholdLow + shift, device.thresholdHigh + shift)
      return branch === 1 ? device.a1 * v + device.b1 : device.a2 * v + device.b2
    }),
  )
}

/** The method as written: the whole state matrix, solved by SVD. Gives the NMSE of each target. */
export function plainNmse({ series, masking, split, delays }, device, ridge) {
  const states = responses(series, masking, device)
  const section = (first, count) => {
    const samples = Array.from({ length: count }, (_, i) => first + i)
    return [
      new Matrix(samples.map((k) => [...[0, ...delays].flatMap((delay) => states[k - delay]), 1])),
      new Matrix(samples.map((k) => series.targets.map((y) => y[k]))),
    ]
  }
  const [train, trainTargets] = section(split.buffer, split.train)
  const [test, testTargets] = section(2 * split.buffer + split.train, split.test)
  const svd = new SingularValueDecomposition(train, { autoTranspose: true })
  const filter = svd.diagonal.map((s) => (s > svd.norm2 * 1e-13 ? s / (s * s + ridge) : 0))
  const projected = svd.leftSingularVectors.transpose().mmul(trainTargets).mulColumnVector(filter)
  const errors = test.mmul(svd.rightSingularVectors.mmul(projected)).sub(testTargets).pow(2).mean('column')
  return testTargets.variance('column', { unbiased: false }).map((variance, t) => errors[t] / variance)
}
