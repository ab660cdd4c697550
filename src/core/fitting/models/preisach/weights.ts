// Solves for the density of relays: as smooth as the data allows, and all of one sign.
import { counting, type Range } from '../../../base'
import type { OtherFilling, PreisachFit } from '../../../devices/play-operators'
import type { Direction } from '../../../measurements/sweeps'
import { squaredMisfit, type Sums } from '../../least-squares'
import { layout, WEIGHT_COUNT } from './basis'
import { solveWithSigns } from './bounded-solver'

/** A difference between neighbouring weights, of any order, whose square is penalised by `factor`. */
interface Difference {
  places: number[]
  terms: number[]
  factor: number
}

const TERMS = { 1: [1, -1], 3: [1, -3, 3, -1], 4: [1, -4, 6, -4, 1] }

/** Between the steps of one staircase. */
const alongSteps = (terms: number[], shareOf: (r: number) => number): Difference[] =>
  layout.flatMap(({ first, count, spacing, area }, r) =>
    counting(first, first + count - terms.length).map((at) => ({
      places: terms.map((_, j) => at + j),
      terms,
      factor: (shareOf(r) * area) / spacing ** 2,
    })),
  )

/** Between the same step of neighbouring staircases of relays. Those of larger radii have fewer steps. */
const acrossRadii = (terms: number[], share: number): Difference[] =>
  counting(1, layout.length - terms.length).flatMap((r) => {
    const [{ spacing, area }, { count }] = [layout[r], layout[r + terms.length - 1]]
    return counting(0, count - 1).map((step) => ({
      places: terms.map((_, j) => layout[r + j].first + step + (layout[r + j].count - count) / 2),
      terms,
      factor: (share * spacing ** 2) / area,
    }))
  })

/** Settles the weights that no reading decides. The reversible curve is seen directly, and needs little of that. */
const SLOPES = [...alongSteps(TERMS[1], (r) => (r === 0 ? 0.01 : 1)), ...acrossRadii(TERMS[1], 1)]
/**
 * Takes out wrinkles, which a readout would compute with, and leaves a broad peak as it is (Eilers and Marx, 1996). The
 * radii are unevenly spaced, so they get less of it.
 */
const WRINKLES = { along: alongSteps(TERMS[4], () => 1), across: acrossRadii(TERMS[3], 0.1) }
/** The weight of `SLOPES`. A major loop leaves far more weights undecided. */
const FLATTENING = { ofMajorLoop: 1e-8, otherwise: 1e-9 }

/** Keeps the sums positive definite where no reading and no neighbour decides a weight. */
const TINY_RIDGE = 1e-13

export interface Penalties {
  /** The weight of `WRINKLES`. */
  smoothing: number
  isMajorLoopOnly: boolean
  /** 1 for the loop of a magnet, whose response lags behind the drive, and −1 for the other way round. */
  sense: Direction
  /** A price on the relays of each radius, which pushes them away from it. */
  price?: (radius: number) => number
}

export function solveWeights(
  sums: Sums,
  { smoothing, sense, price, isMajorLoopOnly }: Penalties,
  start?: Float64Array,
) {
  const gram = sums.gram.slice()
  const add = (i: number, j: number, value: number) => (gram[i * WEIGHT_COUNT + j] += value)
  function penalise(differences: Difference[], weight: number): void {
    for (const { places, terms, factor } of differences)
      for (let a = 0; a < terms.length; a++)
        for (let b = 0; b < terms.length; b++)
          add(places[a], places[b], weight * factor * terms[a] * terms[b])
  }
  penalise(SLOPES, isMajorLoopOnly ? FLATTENING.ofMajorLoop : FLATTENING.otherwise)
  penalise(WRINKLES.along, smoothing)
  // A major loop says nothing of how the density bends across the radii.
  if (!isMajorLoopOnly) penalise(WRINKLES.across, smoothing)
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
  const operators = layout.map(({ radius, radii, spacing }, r) => ({
    radius,
    radii,
    spacing,
    heights: heights[r],
  }))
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
