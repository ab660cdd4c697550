// Math.exp, log, pow and tanh round differently from one JavaScript engine to the next. These use only + − × ÷,
// which round alike everywhere, and are within a few units of the last place.

/** ln 2 in two parts. The first is short enough for its products with whole numbers to be exact. */
const [LN2_HEAD, LN2_TAIL] = [0.6931471803691238, 1.9082149292705877e-10]

/** For |r| ≤ ½·ln 2, eʳ = (even + odd) / (even − odd) to 2e-19: the Padé approximant of order 6. */
const evenPart = (square: number) => 1 + square * (5 / 44 + square * (1 / 792 + square * (1 / 665280)))
const oddPart = (r: number, square: number) => r * (1 / 2 + square * (1 / 66 + square * (1 / 15840)))

/** Adding this and taking it away rounds to a whole number, in the way that the kernels do. */
export const ROUNDER = 1.5 * 2 ** 52
export const nearestWhole = (x: number) => x + ROUNDER - ROUNDER

/** Beyond it eˣ is 0 or infinite. */
const EXP_REACH = 750
/** Half of any k that this reach gives is within ±550. Looking 2ᵏ up is several times as fast as raising it. */
const POWERS_OF_TWO = new Float64Array(1101).map((_, i) => 2 ** (i - 550))

export function exp(x: number): number {
  const bounded = Math.max(-EXP_REACH, Math.min(EXP_REACH, x))
  const k = nearestWhole(bounded * Math.LOG2E)
  const r = bounded - k * LN2_HEAD - k * LN2_TAIL
  const odd = oddPart(r, r * r)
  // In two factors, since 2ᵏ itself may overflow where the result does not.
  return (
    (1 + (2 * odd) / (evenPart(r * r) - odd)) *
    POWERS_OF_TWO[550 + (k >> 1)] *
    POWERS_OF_TWO[550 + (k | 0) - (k >> 1)]
  )
}

const LOG_TERMS = 11

/** With x = 2ᵏ·m and m near 1, ln x = k·ln 2 + 2·(s + s³/3 + s⁵/5 + …), where s = (m − 1) / (m + 1). */
export function log(x: number): number {
  if (x === 0) return -Infinity
  if (!(x > 0 && x < Infinity)) return x < 0 ? NaN : x
  let [m, k] = [x, 0]
  for (; m > Math.SQRT2; k++) m /= 2
  for (; m < Math.SQRT1_2; k--) m *= 2
  const s = (m - 1) / (m + 1)
  let rest = 0
  for (let term = LOG_TERMS; term > 0; term--) rest = (rest + 1 / (2 * term + 1)) * s * s
  return k * LN2_HEAD + (2 * s + (2 * s * rest + k * LN2_TAIL))
}

/** A whole exponent is taken by repeated squaring, and so allows a negative base. */
export function power(base: number, exponent: number): number {
  if (!Number.isInteger(exponent)) return exp(exponent * log(base))
  let result = 1
  for (let left = Math.abs(exponent), square = base; left > 0; left = Math.floor(left / 2), square *= square)
    if (left % 2 === 1) result *= square
  return exponent < 0 ? 1 / result : result
}

/** (e²ˣ − 1) / (e²ˣ + 1) with e²ˣ = 2ᵏ·eʳ, as a single fraction, which keeps its digits near 0. */
function tanhByFraction(x: number): number {
  const k = nearestWhole(2 * x * Math.LOG2E)
  const r = 2 * x - k * LN2_HEAD - k * LN2_TAIL
  const [even, odd, less, more] = [evenPart(r * r), oddPart(r, r * r), 2 ** k - 1, 2 ** k + 1]
  return (less * even + more * odd) / (more * even + less * odd)
}

/** The table has this many entries to a unit, out to this many on either side, beyond which tanh is ±1. */
const [TANH_DENSITY, TANH_REACH] = [128, 2560]
let tanhValues: Float64Array | undefined

export function tanhTable(): Float64Array {
  return (tanhValues ??= new Float64Array(2 * TANH_REACH + 1).map(
    (_, i) =>
      Math.sign(i - TANH_REACH) * Math.min(1, tanhByFraction(Math.abs(i - TANH_REACH) / TANH_DENSITY)),
  ))
}

/** By the addition theorem, from the table's nearest entry and a series for the rest. assembly/tanh.ts does the same. */
export function tanh(x: number): number {
  const place = Math.max(-TANH_REACH, Math.min(TANH_REACH, x * TANH_DENSITY))
  const nearest = nearestWhole(place)
  const rest = (place - nearest) / TANH_DENSITY
  const square = rest * rest
  const ofRest = rest * (1 + square * (-1 / 3 + square * (2 / 15)))
  const ofNearest = tanhTable()[nearest + TANH_REACH]
  return (ofNearest + ofRest) / (1 + ofNearest * ofRest)
}

/** The power of ten of a number's first digit: 2 for 123, and −1 for 0.5. */
export const decadeOf = (x: number) => Number(x.toExponential().split('e')[1])
