import { addScaled, f64At, i32At, triangle } from './vectors'

/**
 * Fills the square matrix of sums of products of basis signals. Signal i is variable `variableOf[i]` while channel
 * `channelOf[i]` is on; channel −1 is always on, and its signals come first. `productOf` maps two variables to a sum.
 * A channel's rows are filled only up to its own last signal.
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
  for (let i = 0, ownFirst = 0; i < size; i++) {
    const g = i32At(channelOf, i)
    if (g != i32At(channelOf, ownFirst)) ownFirst = i
    const products = productOf + i32At(variableOf, i) * variables * 4
    const row = out + i * size * 8
    const sums = g < 0 ? totals : own + g * width * 8
    // The signals that are on whenever this one is: those that always are, and its own channel's.
    for (let j = 0; j <= i; j = j + 1 == variables ? max(j + 1, ownFirst) : j + 1) {
      const product = i32At(products, i32At(variableOf, j))
      const moment = product < 0 ? 0 : f64(load<i64>(sums + product * 8)) * f64At(units, product)
      store<f64>(row + j * 8, moment)
      store<f64>(out + (j * size + i) * 8, moment)
    }
    const pairBytes = pairWidth * 8
    const across = pairs + g * channels * pairBytes
    const down = pairs + g * pairBytes
    for (let j = variables; j < ownFirst; j++) {
      const toOther = i32At(channelOf, j) * pairBytes
      const at = i32At(products, i32At(variableOf, j)) * 8
      const sum = load<i64>(across + toOther + at) + load<i64>(down + toOther * channels + at)
      store<f64>(row + j * 8, f64(sum) * load<f64>(units + at))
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
  for (let i = 0, reach = 0; i < rows; i++) {
    // The columns come channel by channel, so those up to this one use no later signal.
    for (let e = 0; e < span; e++) reach = max(reach, i32At(signals, i * span + e) + 1)
    for (let p = 0; p < parts; p++) {
      memory.fill(scratch, 0, reach * 8)
      for (let e = 0; e < span; e++) {
        const coefficient = f64At(coefficients, (p * rows + i) * span + e)
        if (coefficient !== 0)
          addScaled(scratch, coefficient, moments + i32At(signals, i * span + e) * size * 8, reach)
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
}
