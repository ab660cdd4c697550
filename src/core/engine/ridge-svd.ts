import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import { allocate, doubles, kernels, withScratch } from '../base/kernels/runtime'
import type { StateRows } from './state-rows'

/**
 * Ridge weights, one vector per target, for problems too ill-conditioned for Cholesky.
 * S is reduced to a triangle by reflections, never squared, and decomposed once for any number of ridges.
 * Singular values at the level of rounding count as zero, so λ = 0 gives the least-squares fit of least norm.
 */
export function ridgeBySvd(rows: StateRows): (ridge: number) => number[][] {
  const { features, targets, width } = rows
  const [train] = rows.workload.sections
  const reduced = withScratch(() => {
    const r = allocate(width * width)
    const scratch = allocate(width)
    rows.forEachBlock(train, (block, count) => kernels().absorbRows(block, count, width, r, scratch))
    return Matrix.from1DArray(width, width, doubles(r, width * width))
  })
  const svd = new SingularValueDecomposition(reduced.subMatrix(0, features - 1, 0, features - 1))
  const projected = reduced
    .subMatrix(0, features - 1, features, features + targets - 1)
    .transpose()
    .mmul(svd.leftSingularVectors)
  const cutoff = svd.norm2 * Number.EPSILON * Math.max(train.count, features)
  const back = svd.rightSingularVectors.transpose()
  return (ridge) => {
    const filter = svd.diagonal.map((sigma) => (sigma > cutoff ? sigma / (sigma * sigma + ridge) : 0))
    return projected.clone().mulRowVector(filter).mmul(back).to2DArray()
  }
}
