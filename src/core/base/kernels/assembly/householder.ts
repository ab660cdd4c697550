import { addScaled, f64At } from './vectors'

/** Below this, squares lose digits to underflow and the reflection would not be orthogonal. */
const NEGLIGIBLE_SQUARE = 1e-290

/**
 * Updates the upper triangle `r` (square, `width` wide) by reflections so that rᵀr grows by rowsᵀ·rows.
 * The rows are overwritten. `dots` is scratch for one row.
 */
export function absorbRows(rows: usize, count: i32, width: i32, r: usize, dots: usize): void {
  for (let j = 0; j < width; j++) {
    const column = rows + j * 8
    let squares = 0.0
    for (let k = 0; k < count; k++) squares += f64At(column, k * width) * f64At(column, k * width)
    if (squares < NEGLIGIBLE_SQUARE) continue
    const pivot = r + (j * width + j) * 8
    const alpha = load<f64>(pivot)
    const beta = -copysign(sqrt(alpha * alpha + squares), alpha)
    const tau = (beta - alpha) / beta
    const scale = 1 / (alpha - beta)
    const rest = width - j - 1
    store<f64>(pivot, beta)
    memory.copy(dots, pivot + 8, rest * 8)
    for (let k = 0; k < count; k++)
      addScaled(dots, scale * f64At(column, k * width), column + (k * width + 1) * 8, rest)
    addScaled(pivot + 8, -tau, dots, rest)
    for (let k = 0; k < count; k++)
      addScaled(column + (k * width + 1) * 8, -tau * scale * f64At(column, k * width), dots, rest)
  }
}
