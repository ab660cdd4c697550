// Fits the series of a dynamic model. The response is linear in c and the bᵢ, which are solved for directly. The rates and
// targets follow by Levenberg–Marquardt steps on what is left (variable projection: Golub and Pereyra, 1973).
import { combineColumns, counting, power } from '../../../base'
import type { Chase } from '../../../devices/dynamic'
import { solveOn, sumColumns, type Sums } from '../../least-squares'
import type { Start } from '../../starts'
import type { Rows } from './rows'

/**
 * How large each term is expected to be before any reading is seen, in standard deviations of the response. Higher terms
 * are expected to be ever smaller, which keeps a series as smooth as the readings allow.
 */
const expectedSizes = (terms: number, first: number, decay: number) =>
  counting(0, terms - 1).map((degree) => first * power(decay, Math.max(0, degree - 1)))
export const PRIOR = {
  base: expectedSizes(14, 2, 0.55),
  gain: expectedSizes(7, 1, 0.45),
  logRate: expectedSizes(7, 2, 0.5),
  target: expectedSizes(8, 0.7, 0.55),
}
const OF_CHASE = [...PRIOR.logRate, ...PRIOR.target]

/** Where the search for a state begins: at one rate, chasing the drive itself. */
export interface Seed {
  clock: Chase['clock']
  logRate: number
}

/** A state's terms are kept as their departures from its seed: first those of the rate, then those of the target. */
export function chaseOf({ clock, logRate }: Seed, moves: number[]): Chase {
  const terms = PRIOR.logRate.length
  return {
    clock,
    logRate: moves.slice(0, terms).with(0, moves[0] + logRate),
    target: moves.slice(terms).with(1, moves[terms + 1] + 1),
  }
}

export const NO_MOVES = OF_CHASE.map(() => 0)

export interface Problem {
  rows: Rows
  starts: Start[]
  seeds: Seed[]
  /** The values of the first few states, if those are to stay as they are. */
  held?: Float64Array[]
}

export interface Solution {
  /** For each state. */
  moves: number[][]
  /** The terms of c, then those of each bᵢ. */
  weights: Float64Array
  /** Each state's value at each reading. */
  states: Float64Array[]
  /** The weighted mean square of the misses. */
  misfit: number
  /** By which the expected sizes count against the misfit. */
  stiffness: number
}

function multiply(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length)
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i]
  return product
}

/** Adds the price of each unknown's size to the sums, given the value that it already has. */
function addPrior({ gram, moments }: Sums, sizes: number[], stiffness: number, values?: number[]): void {
  sizes.forEach((size, j) => {
    gram[j * sizes.length + j] += stiffness / size ** 2
    moments[j] -= (stiffness * (values?.[j] ?? 0)) / size ** 2
  })
}

/** Misses that are alike from one reading to the next count as fewer readings, but as no fewer than this share. */
const LEAST_INDEPENDENT = 0.1
/** Keeps the sums positive definite for readings with no noise. */
const LEAST_STIFFNESS = 1e-12

/** The best c and bᵢ for these moves. */
function solveLinear({ rows, starts, seeds, held = [] }: Problem, moves: number[][], stiffness: number) {
  const { polynomials, targets, scales } = rows
  const states = seeds.map((seed, i) => held[i] ?? rows.play(chaseOf(seed, moves[i]), starts))
  const features = [
    ...polynomials,
    ...states.flatMap((x) => PRIOR.gain.map((_, j) => multiply(polynomials[j], x))),
  ]
  const sizes = [...PRIOR.base, ...seeds.flatMap(() => PRIOR.gain)]
  const sums = sumColumns(features, targets, scales)
  addPrior(sums, sizes, stiffness)
  const weights = solveOn(sums.gram, sums.moments)
  const misses = combineColumns(features, weights)
  let [misfit, shared] = [0, 0]
  for (let i = 0, last = 0; i < misses.length; i++) {
    const miss = scales[i] * (misses[i] = targets[i] - misses[i])
    misfit += miss * miss
    shared += miss * last
    last = miss
  }
  const free = moves.slice(held.length)
  const [values, allSizes] = [
    [...free.flat(), ...weights],
    [...free.flatMap(() => OF_CHASE), ...sizes],
  ]
  const surprise = values.reduce((total, value, j) => total + (value / allSizes[j]) ** 2, 0)
  const independent = Math.max(LEAST_INDEPENDENT, Math.min(1, (misfit - shared) / (misfit + shared) || 1))
  // With the variance of the misses over their independent number, the cost is the log of a posterior.
  const nextStiffness = Math.max(LEAST_STIFFNESS, misfit / (independent * misses.length))
  return { moves, weights, misfit, surprise, nextStiffness, states, features, misses, values, allSizes }
}

/** The move from which slopes are taken. */
const PROBE = 1e-5

/** How the response changes with each term of each state. */
function takeSlopes(
  { rows, starts, seeds, held = [] }: Problem,
  { moves, weights, states }: ReturnType<typeof solveLinear>,
) {
  return seeds.flatMap((seed, i) => {
    if (held[i]) return []
    const first = PRIOR.base.length + i * PRIOR.gain.length
    const [gain, own] = [
      combineColumns(rows.polynomials, weights.subarray(first, first + PRIOR.gain.length)),
      states[i],
    ]
    return moves[i].map((move, j) => {
      const slope = rows.play(chaseOf(seed, moves[i].with(j, move + PROBE)), starts)
      for (let k = 0; k < slope.length; k++) slope[k] = (gain[k] * (slope[k] - own[k])) / PROBE
      return slope
    })
  })
}

/** Damping is a share of the misfit, for a move of one expected size. It falls after a step that gains, and else rises. */
const DAMPING = { first: 0.3, fall: 4, rise: 5, tries: 5 }

/** The search ends after so many steps, or when one gains under this share of the cost. */
export interface Effort {
  steps: number
  leastGain: number
}

export function descend(
  problem: Problem,
  from: Pick<Solution, 'moves' | 'stiffness'>,
  { steps, leastGain }: Effort,
): Solution {
  const first = problem.held?.length ?? 0
  let { stiffness } = from
  let best = solveLinear(problem, from.moves, stiffness)
  for (let step = 0, damping = DAMPING.first, gain = 1; step < steps && gain > leastGain; step++) {
    stiffness = best.nextStiffness
    const costOf = ({ misfit, surprise }: typeof best) => misfit + stiffness * surprise
    const slopes = takeSlopes(problem, best)
    const sums = sumColumns([...slopes, ...best.features], best.misses, problem.rows.scales)
    addPrior(sums, best.allSizes, stiffness, best.values)
    gain = 0
    for (let tries = 0; tries < DAMPING.tries && gain === 0; tries++) {
      const gram = sums.gram.slice()
      for (let j = 0; j < slopes.length; j++)
        gram[j * sums.moments.length + j] += (damping * best.misfit) / best.allSizes[j] ** 2
      const change = solveOn(gram, sums.moments)
      const moves = best.moves.map((own, i) =>
        own.map((move, j) => move + (i < first ? 0 : change[(i - first) * own.length + j])),
      )
      const tried = solveLinear(problem, moves, stiffness)
      if (costOf(tried) < costOf(best)) [gain, best] = [1 - costOf(tried) / costOf(best), tried]
      damping *= gain > 0 ? 1 / DAMPING.fall : DAMPING.rise
    }
  }
  return { moves: best.moves, weights: best.weights, misfit: best.misfit, states: best.states, stiffness }
}
