import { addScaled, f64At, i32At, triangle } from './vectors'

/**
 * Fills the square matrix of sums of products of basis signals. Signal i is variable `variableOf[i]` while channel
 * `channelOf[i]` is on; channel −1 is always on, and its signals come first. `productOf` maps two variables to a sum.
 */
export function expandMoments(
  size: i32,
  channelOf: usize,
  variableOf: usize,
  variables: i32,
  productOf: usize,
  units: usize,
  totals: usize,
  own: usize,
  pairs: usize,
  channels: i32,
  width: i32,
  pairWidth: i32,
  out: usize,
): void {
  for (let i = 0; i < size; i++) {
    const g = i32At(channelOf, i)
    const products = productOf + i32At(variableOf, i) * variables * 4
    for (let j = 0; j <= i; j++) {
      const h = i32At(channelOf, j)
      const product = i32At(products, i32At(variableOf, j))
      if (product < 0) continue
      let sum: i64
      if (g < 0) sum = load<i64>(totals + product * 8)
      else if (h < 0 || h === g) sum = load<i64>(own + (g * width + product) * 8)
      else
        sum =
          load<i64>(pairs + ((g * channels + h) * pairWidth + product) * 8) +
          load<i64>(pairs + ((h * channels + g) * pairWidth + product) * 8)
      const moment = f64(sum) * f64At(units, product)
      store<f64>(out + (i * size + j) * 8, moment)
      store<f64>(out + (j * size + i) * 8, moment)
    }
  }
}

/**
 * Each of `rows` columns of the readout is Σ θ_p · part_p, and each part combines `span` basis signals.
 * Adds the coefficient of θ_p·θ_q in the Gram matrix to table triangle(p) + q, for q ≤ p.
 */
export function projectMoments(
  moments: usize,
  size: i32,
  signals: usize,
  coefficients: usize,
  rows: i32,
  span: i32,
  parts: i32,
  tables: usize,
  entries: i32,
  scratch: usize,
): void {
  for (let i = 0; i < rows; i++)
    for (let p = 0; p < parts; p++) {
      memory.fill(scratch, 0, size * 8)
      for (let e = 0; e < span; e++) {
        const coefficient = f64At(coefficients, (p * rows + i) * span + e)
        if (coefficient !== 0)
          addScaled(scratch, coefficient, moments + i32At(signals, i * span + e) * size * 8, size)
      }
      for (let q = 0; q < parts; q++) {
        const row = tables + ((triangle(max(p, q)) + min(p, q)) * entries + triangle(i)) * 8
        const part = coefficients + q * rows * span * 8
        for (let j = 0; j <= i; j++) {
          let sum = f64At(row, j)
          for (let e = j * span; e < (j + 1) * span; e++)
            sum += f64At(scratch, i32At(signals, e)) * f64At(part, e)
          store<f64>(row + j * 8, sum)
        }
      }
    }
}
