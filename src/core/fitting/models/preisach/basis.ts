// The play operators of every fit, and the sums of squares from which their heights follow.
import { counting, sum } from '../../../base'
import { allocate, doubles, kernels, roundUp, withScratch } from '../../../base/kernels/runtime'
import { addShares } from '../../../devices/play-operators'
import { BLOCK_ROWS, type Sums, unpackSums } from '../../least-squares'
import type { Start } from '../../starts'

/** These give about 350 weights, which resolve 4% of the drive's range, and are solved for in milliseconds. */
const RADIUS_COUNT = 18
const SPACING = { reversible: 0.05, relays: 0.08 }

/** Closer together at small radii, where minor loops are decided. */
const RADII = counting(0, RADIUS_COUNT).map(
  (i) => +((i / (RADIUS_COUNT + 0.5)) * Math.sqrt(i / (RADIUS_COUNT + 0.5))).toFixed(5),
)

/** Each staircase is shared by so many radii, spread evenly over its band. */
const PARTS = 3

function spreadRadii(r: number): number[] {
  if (r === 0) return [0]
  const low = r === 1 ? 0 : (RADII[r - 1] + RADII[r]) / 2
  const high = r === RADIUS_COUNT ? 1 : (RADII[r] + RADII[r + 1]) / 2
  return counting(1, PARTS).map((part) => +(low + ((high - low) * (part - 0.5)) / PARTS).toFixed(5))
}

type Placing = Record<'radius' | 'spacing' | 'count' | 'first' | 'area', number> & { radii: number[] }

/** Each operator's `count` weights begin at `first`. A weight is a density of relays: times `area` it is the height of a step. */
export const layout = RADII.reduce<Placing[]>((all, radius, r) => {
  const spacing = r === 0 ? SPACING.reversible : SPACING.relays
  const count = 2 * (Math.ceil((1 - radius) / spacing) + (r === 0 ? 1 : 0)) + 1
  const band = r === 0 ? 1 : r === RADIUS_COUNT ? radius - RADII[r - 1] : (RADII[r + 1] - RADII[r - 1]) / 2
  const first = r === 0 ? 0 : all[r - 1].first + all[r - 1].count
  return [...all, { radius, radii: spreadRadii(r), spacing, count, first, area: spacing * band }]
}, [])

/** Every radius that is played, with its staircase. */
const played = layout.flatMap((placing) => placing.radii.map((radius) => ({ ...placing, radius })))
const PLAYED_RADII = Float64Array.from(played, ({ radius }) => radius)

/** The last weight is the model's constant level. */
export const WEIGHT_COUNT = sum(layout.map(({ count }) => count)) + 1

function addUp(parts: Float64Array[]): Float64Array {
  const total = parts[0].slice()
  for (const part of parts.slice(1)) for (let i = 0; i < total.length; i++) total[i] += part[i]
  return total
}

export const addSums = (parts: Sums[]): Sums => ({
  gram: addUp(parts.map(({ gram }) => gram)),
  moments: addUp(parts.map(({ moments }) => moments)),
  squares: sum(parts.map(({ squares }) => squares)),
})

/** A trace as the fit sees it: the drive on [−1, 1], and the response in standard deviations. */
export interface ScaledTrace {
  z: Float64Array
  y: Float64Array
  /** The fold in which each row is held out, or −1 if it never is. */
  folds: Int8Array
  /** Of one reading. */
  weight: number
  start: Start
}

function follow(states: Float64Array, z: number): void {
  for (let r = 0; r < states.length; r++) {
    const radius = PLAYED_RADII[r]
    if (states[r] < z - radius) states[r] = z - radius
    else if (states[r] > z + radius) states[r] = z + radius
  }
}

/** An operator's state depends only on the drive's turning points, so other rows with no reading can be skipped. */
const mayTurn = (z: Float64Array, k: number) =>
  k === 0 || k === z.length - 1 || (z[k] - z[k - 1]) * (z[k + 1] - z[k]) <= 0

function startOperators({ z, start }: ScaledTrace): Float64Array {
  const states = PLAYED_RADII.map((radius) =>
    start === 'low' ? radius - 1 : start === 'high' ? 1 - radius : 0,
  )
  if (start === 'cycled') for (let k = 0; k < z.length; k++) if (mayTurn(z, k)) follow(states, z[k])
  return states
}

/** One row of the least squares: each step's rise, a 1 and the response, as the mean of `count` readings with these sums. */
function fillRow(row: Float64Array, shares: Float64Array, total: number, count: number, weight: number) {
  const size = Math.sqrt(weight * count)
  for (const { first, count: steps, area, radii } of layout)
    for (let at = first + steps - 1, risen = 0; at >= first; at--)
      row[at] = size * area * ((risen += shares[at]) / (count * radii.length) - 0.5)
  row[WEIGHT_COUNT - 1] = size
  row[WEIGHT_COUNT] = (size * total) / count
}

/** Readings are averaged only while z moves by less than this, which is half the width of a step. */
const GROUP_TRAVEL = 0.04

/**
 * The sums of the rows that are never held out, then those of each fold. The model is linear in its weights, so `group`
 * neighbouring readings can be averaged into one row, which keeps a long measurement quick. Where the drive moves too
 * fast for that, one shorter group stands for several.
 */
export function gatherSums(traces: ScaledTrace[], foldCount: number, group: number): Sums[] {
  const width = roundUp(WEIGHT_COUNT + 1, 4)
  return withScratch(() => {
    const parts = counting(0, foldCount).map(() => ({
      gram: allocate(width * width),
      block: allocate(BLOCK_ROWS * width),
      rows: 0,
    }))
    const flush = (part: (typeof parts)[number]) => {
      if (part.rows > 0) kernels().addGram(part.block, part.rows, width, part.gram)
      part.rows = 0
    }
    const shares = new Float64Array(WEIGHT_COUNT)
    for (const trace of traces) {
      const { z, y, folds, weight } = trace
      const states = startOperators(trace)
      let [count, total, first, owed] = [0, 0, 0, 0]
      for (let k = 0; k < z.length; k++) {
        if (!Number.isNaN(y[k]) || mayTurn(z, k)) follow(states, z[k])
        if (Number.isNaN(y[k])) continue
        if (count === 0 && owed >= 1) {
          owed--
          continue
        }
        if (count === 0) first = k
        for (let r = 0; r < played.length; r++)
          addShares(shares, played[r].first, played[r].count, played[r].spacing, states[r])
        count++
        total += y[k]
        const goesOn = folds[k + 1] === folds[k] && !Number.isNaN(y[k + 1]) && count < group
        const isTooFast = goesOn && Math.abs(z[k + 1] - z[first]) > GROUP_TRAVEL
        if (goesOn && !isTooFast) continue
        // The skips are uneven, since even ones could meet the same drives in every cycle.
        if (isTooFast) owed += 2 * ((k * Math.SQRT2) % 1) * (group - count)
        const part = parts[folds[k] + 1]
        const row = doubles(part.block + 8 * width * part.rows++, width)
        fillRow(row, shares, total, count, isTooFast ? (weight * group) / count : weight)
        if (part.rows === BLOCK_ROWS) flush(part)
        shares.fill(0)
        count = total = 0
      }
    }
    return parts.map((part) => {
      flush(part)
      return unpackSums(doubles(part.gram, width * width), width, WEIGHT_COUNT)
    })
  })
}
