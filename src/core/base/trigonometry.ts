// As in elementary.ts, these use only arithmetic that rounds alike in every JavaScript engine.
import { nearestWhole } from './elementary'

/** π/2 in three parts. The first two are short enough for their products with whole numbers up to 10⁶ to be exact. */
const QUARTER_TURN = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21]
const SINE_TERMS = 9

/** sin(x + quarters·π/2), from the Taylor series about the nearest quarter turn. */
function shiftedSine(x: number, quarters: number): number {
  const nearest = nearestWhole(x * (2 / Math.PI))
  const r = x - nearest * QUARTER_TURN[0] - nearest * QUARTER_TURN[1] - nearest * QUARTER_TURN[2]
  const quadrant = (((nearest + quarters) % 4) + 4) % 4
  const isSine = quadrant % 2 === 0
  let series = 1
  for (let n = 2 * SINE_TERMS; n > 0; n -= 2) series = 1 - (series * r * r) / (n * (isSine ? n + 1 : n - 1))
  return (quadrant < 2 ? 1 : -1) * (isSine ? r * series : series)
}

export const sin = (x: number) => shiftedSine(x, 0)
export const cos = (x: number) => shiftedSine(x, 1)

const ARCTANGENT_TERMS = 12

/** Halves the angle twice, and then sums t − t³/3 + t⁵/5 − … */
export function atan(x: number): number {
  if (Math.abs(x) > 1) return (Math.sign(x) * Math.PI) / 2 - atan(1 / x)
  const halve = (tangent: number) => tangent / (1 + Math.sqrt(1 + tangent * tangent))
  const t = halve(halve(x))
  let series = 0
  for (let term = ARCTANGENT_TERMS; term >= 0; term--) series = 1 / (2 * term + 1) - t * t * series
  return 4 * t * series
}
