// Chebyshev polynomials, T₀ = 1, T₁ = z and Tₙ₊₁ = 2z·Tₙ − Tₙ₋₁. Each stays within ±1 on [−1, 1], and the terms of a
// smooth function shrink quickly, so a short series has no corners and no wrinkles.

/** The first `count` of them, each at every z. */
export function chebyshevColumns(zs: Float64Array, count: number): Float64Array[] {
  const columns = [zs.map(() => 1), zs]
  while (columns.length < count) {
    const [before, last] = columns.slice(-2)
    const next = new Float64Array(zs.length)
    for (let i = 0; i < zs.length; i++) next[i] = 2 * zs[i] * last[i] - before[i]
    columns.push(next)
  }
  return columns.slice(0, count)
}

/** Σⱼ weightⱼ·columnⱼ. */
export function combineColumns(columns: Float64Array[], weights: ArrayLike<number>): Float64Array {
  const total = new Float64Array(columns[0].length)
  for (let j = 0; j < weights.length; j++) {
    const [column, weight] = [columns[j], weights[j]]
    for (let i = 0; i < total.length; i++) total[i] += weight * column[i]
  }
  return total
}
