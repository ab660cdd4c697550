// A Preisach model as a sum over play operators (Brokate and Sprekels, 1996):
//   response = level + Σᵣ gᵣ(pᵣ),   pᵣ ← min(max(pᵣ, z − r), z + r),
// where z is the drive, with its measured range mapped onto [−1, 1]. The operator of radius 0 is the reversible part.
import type { Range } from '../base'

/** One gᵣ: a staircase of smooth steps, `spacing` apart and centred on 0. */
export interface PlayOperator {
  radius: number
  spacing: number
  heights: number[]
  /** The radii that share the staircase equally. A single one would put a corner into every minor loop. */
  radii?: number[]
}

export interface PreisachFit {
  range: Range
  level: number
  operators: PlayOperator[]
  /** Other heights that fit a lone major loop as well: with relays of like width, and with mixed widths. */
  alike?: OtherFilling
  mixed?: OtherFilling
}

export interface OtherFilling {
  level: number
  heights: number[][]
}

/** The drive as z. Beyond the range the model holds its last response. */
export const toUnit = ([low, high]: Range, v: number) =>
  Math.max(-1, Math.min(1, (2 * (v - low)) / (high - low) - 1))

/**
 * Adds to `shares`, from `offset` on, how much of a reading at `p` falls on each of `count` steps, by a cubic B-spline.
 * How far step c has risen, from 0 to 1, is then the sum of the shares from c on.
 */
export function addShares(
  shares: Float64Array,
  offset: number,
  count: number,
  spacing: number,
  p: number,
): void {
  const place = p / spacing + count / 2 - 1
  const first = Math.floor(place) - 1
  const t = place - first - 1
  const rest = 1 - t
  const a = (rest * rest * rest) / 6
  const d = (t * t * t) / 6
  const b = 2 / 3 - t * t + 3 * d
  const last = offset + count - 1
  const at = offset + first
  if (first >= 0) shares[Math.min(last, at)] += a
  if (first >= -1) shares[Math.min(last, at + 1)] += b
  if (first >= -2) shares[Math.min(last, at + 2)] += 1 - a - b - d
  if (first >= -3) shares[Math.min(last, at + 3)] += d
}

let scratch = new Float64Array()

/** gᵣ(p), in which each step runs from −½ to ½ of its height. */
export function staircaseAt({ spacing, heights }: PlayOperator, p: number): number {
  if (scratch.length < heights.length) scratch = new Float64Array(heights.length)
  addShares(scratch.fill(0), 0, heights.length, spacing, p)
  let [risen, total] = [0, 0]
  for (let step = heights.length - 1; step >= 0; step--)
    total += heights[step] * ((risen += scratch[step]) - 0.5)
  return total
}

/** The model that lies `filling` of the way to relays of like width (−1) or of mixed widths (1). */
export function withFilling(fit: PreisachFit, filling: number): PreisachFit {
  const other = filling < 0 ? fit.alike : fit.mixed
  if (filling === 0 || !other) return fit
  const mixed = (own: number, theirs: number) => own + Math.abs(filling) * (theirs - own)
  const operators = fit.operators.map((operator, r) => ({
    ...operator,
    heights: operator.heights.map((height, step) => mixed(height, other.heights[r][step])),
  }))
  return { range: fit.range, level: mixed(fit.level, other.level), operators }
}
