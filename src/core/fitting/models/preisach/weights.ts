// Solves for the density of relays: as smooth as the data allows, and all of one sign.
import { applicable, counting, type Range } from '../../../base'
import type { OtherFilling, PreisachFit } from '../../../devices/play-operators'
import type { Direction } from '../../../measurements/sweeps'
import { squaredMisfit, type Sums } from '../../least-squares'
import { layout, WEIGHT_COUNT } from './basis'
import { solveWithSigns } from './bounded-solver'

/** The reversible curve is seen directly, so it needs this much less smoothing than the relays do. */
const REVERSIBLE_SHARE = 0.01

/** Σ (difference between neighbouring weights)², as each pair with its factor. */
const neighbours = layout.flatMap(({ first, count, spacing, area }, r) => {
  const along = area / spacing ** 2
  const next = r > 0 ? layout.at(r + 1) : undefined
  return counting(0, count - 1).flatMap((step) => {
    const across = next ? step + (next.count - count) / 2 : -1
    return applicable([
      step + 1 < count && [first + step, first + step + 1, r === 0 ? REVERSIBLE_SHARE * along : along],
      next && across >= 0 && across < next.count && [first + step, next.first + across, 1 / along],
    ])
  })
})

/** Keeps the sums positive definite where no reading and no neighbour decides a weight. */
const TINY_RIDGE = 1e-13

export interface Penalties {
  smoothing: number
  /** 1 for the loop of a magnet, whose response lags behind the drive, and −1 for the other way round. */
  sense: Direction
  /** A price on the relays of each radius, which pushes them away from it. */
  price?: (radius: number) => number
}

export function solveWeights(sums: Sums, { smoothing, sense, price }: Penalties, start?: Float64Array) {
  const gram = sums.gram.slice()
  const add = (i: number, j: number, value: number) => (gram[i * WEIGHT_COUNT + j] += value)
  for (const [i, j, factor] of neighbours) {
    for (const own of [i, j]) add(own, own, smoothing * factor)
    add(i, j, -smoothing * factor)
    add(j, i, -smoothing * factor)
  }
  const moments = sums.moments.slice()
  const signs = new Int8Array(WEIGHT_COUNT)
  for (const { radius, first, count, area } of layout)
    for (let i = first; i < first + count; i++) {
      add(i, i, TINY_RIDGE)
      moments[i] -= sense * area * (price?.(radius) ?? 0)
      signs[i] = radius > 0 ? sense : 0
    }
  return solveWithSigns(gram, moments, signs, start)
}

/** The response's mean and standard deviation, by which it was scaled for the fit. */
export type ResponseUnits = Record<'centre' | 'size', number>

/** More digits than any measurement has, and few enough to keep a study's file short. */
const rounded = (value: number) => +value.toPrecision(7)

function toFilling(weights: Float64Array, { centre, size }: ResponseUnits): OtherFilling {
  return {
    level: +(centre + size * weights[WEIGHT_COUNT - 1]).toPrecision(12),
    heights: layout.map(({ first, count, area }) =>
      Array.from(weights.subarray(first, first + count), (weight) => rounded(size * area * weight)),
    ),
  }
}

export function toFit(weights: Float64Array, range: Range, units: ResponseUnits): PreisachFit {
  const { level, heights } = toFilling(weights, units)
  const operators = layout.map(({ radius, spacing }, r) => ({ radius, spacing, heights: heights[r] }))
  return { range, level, operators }
}

/** Tried in turn, from a push that spoils the fit to one that hardly moves it. */
const PRICES = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5]
/** Another filling fits as well if it adds no more than this share of the NRMSE, or this NRMSE, in quadrature. */
const AS_WELL = { share: 0.5, least: 0.01 }

/** A major loop fixes only the relays' mean radius. These fit it as well, with radii as alike and as mixed as can be. */
export function fitFillings(sums: Sums, penalties: Penalties, usual: Float64Array, units: ResponseUnits) {
  const misfit = squaredMisfit(sums, usual)
  const allowed = misfit + Math.max(AS_WELL.share ** 2 * misfit, AS_WELL.least ** 2)
  function pushedBy(costOf: (radius: number) => number): OtherFilling {
    let weights = usual
    for (const price of PRICES) {
      weights = solveWeights(sums, { ...penalties, price: (radius) => price * costOf(radius) }, weights)
      if (squaredMisfit(sums, weights) <= allowed) return toFilling(weights, units)
    }
    return toFilling(usual, units)
  }
  return { alike: pushedBy((r) => r * (r - 1)), mixed: pushedBy((r) => r * (1 - r)) }
}
