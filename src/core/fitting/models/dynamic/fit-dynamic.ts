// Finds how many states a dynamic model needs, and whether they move with time or with the drive's travel.
import { extentOf, highest, log, refuse } from '../../../base'
import { type DynamicFit, dynamicModel } from '../../../devices/dynamic'
import { findRowDuration, withLag } from '../../../measurements/traces'
import type { Training } from '../../model'
import { ALL_STARTS, findStart, type Start } from '../../starts'
import { chaseOf, descend, NO_MOVES, PRIOR, type Seed, type Solution } from './descend'
import { abridge, prepareRows } from './rows'

const MOST_STATES = 3
/** A further state, or time in place of travel, has to cut the squared misfit to this share. */
const WORTHWHILE = 0.8
/** A few steps tell the seeds apart, and only the best is followed on. */
const STEPS = { trial: 4, state: 12, fold: 15 }
/** The first solve is held to the expected sizes as if the misses were a tenth of the spread, over a hundred readings. */
const FIRST_STIFFNESS = 1e-4
/** With fewer, the readings could not tell one state from a curve. */
const FEWEST_READINGS = 40

/** States that come round within about the range, or within a tenth of it. */
const TRAVEL_SEEDS: Seed[] = [0.5, 2.3].map((logRate) => ({ clock: 'travel', logRate }))

/** States that take about two rows, a tenth of a sweep, and two sweeps. */
function listTimeSeeds(logSweepRows: number): Seed[] {
  const rates = [-0.7, Math.min(-2.5, 2.3 - logSweepRows), Math.min(-4.5, -0.7 - logSweepRows)]
  return rates.map((logRate) => ({ clock: 'time', logRate }))
}

export interface DynamicParameters {
  fit: DynamicFit
  /** Of the lag that the user gave. None is fitted, since the states do that work. */
  timeConstant?: number
  /** What the fit of a fold takes over. */
  seeds: Seed[]
  starts: Start[]
  /** The fit by the other clock, where the measurements cannot tell the two apart. */
  otherClock?: DynamicFit
}

/** More digits than any measurement has, and few enough to keep a study's file short. */
const rounded = (value: number) => +value.toPrecision(7)

function pose(training: Training) {
  const traces = abridge(withLag(training.traces, training.timeConstant), training.range)
  const rowDuration = rounded(findRowDuration(training.traces) ?? 1)
  const rows = prepareRows(traces, training.range, rowDuration, PRIOR.base.length)
  if (rows.targets.length < FEWEST_READINGS || !(rows.size > 0))
    refuse('device.model', `The dynamic model needs ${FEWEST_READINGS} readings that vary. Measure more, or choose another model.`)
  const responseRange = extentOf(training.traces.flatMap(({ response }) => extentOf(response)))
  function toFit(seeds: Seed[], { moves, weights }: Solution): DynamicFit {
    const [base, gains] = [PRIOR.base.length, PRIOR.gain.length]
    const terms = Array.from(weights, (weight) => rounded(rows.size * weight))
    const states = seeds.map((seed, i) => {
      const { clock, logRate, target } = chaseOf(seed, moves[i])
      const gain = terms.slice(base + i * gains, base + (i + 1) * gains)
      return { clock, logRate: logRate.map(rounded), target: target.map(rounded), gain }
    })
    const level = +(rows.centre + terms[0]).toPrecision(12)
    return { driveRange: training.range, responseRange, rowDuration, base: terms.slice(0, base).with(0, level), states }
  }
  return { traces, rows, toFit }
}

const freshAt = (seeds: Seed[]) => ({ moves: seeds.map(() => NO_MOVES), stiffness: FIRST_STIFFNESS })

/** Adds one state after another, each from the seed that helps most. The first is from `firstSeeds`. */
function grow({ traces, rows, toFit }: ReturnType<typeof pose>, firstSeeds: Seed[], laterSeeds: Seed[]) {
  let best = { seeds: [] as Seed[], starts: traces.map((): Start => 'fresh'), ...freshAt([]), misfit: Infinity, weights: new Float64Array() as Float64Array }
  while (best.seeds.length < MOST_STATES) {
    const from = { moves: [...best.moves, NO_MOVES], stiffness: best.stiffness }
    const trials = (best.seeds.length === 0 ? firstSeeds : laterSeeds).map((seed) => {
      const seeds = [...best.seeds, seed]
      return { seeds, ...descend({ rows, seeds, starts: best.starts }, from, STEPS.trial) }
    })
    const { seeds, ...trial } = highest(trials, ({ misfit }) => -misfit)
    const draft = dynamicModel(toFit(seeds, trial))
    const starts = traces.map((trace) => findStart(draft, trace, ALL_STARTS))
    const grown = descend({ rows, seeds, starts }, trial, STEPS.state)
    if (!(grown.misfit < WORTHWHILE * best.misfit)) break
    best = { seeds, starts, ...grown }
  }
  return { ...best, fit: toFit(best.seeds, best) }
}

export function fitDynamic(training: Training): DynamicParameters {
  const [posed, { holdOut }] = [pose(training), training]
  const byTravel = grow(posed, TRAVEL_SEEDS, TRAVEL_SEEDS)
  // Sweeps with no times may have been taken at any pace. Steps are taken to be equally long.
  if (findRowDuration(training.traces) === undefined && holdOut.unit !== 'steps') return byTravel
  const timeSeeds = listTimeSeeds(log(holdOut.rowsPerSweep))
  const byTime = grow(posed, timeSeeds, [...timeSeeds, TRAVEL_SEEDS[0]])
  // At one rate, time and travel are the same thing, so a time constant is no more than possible.
  if (!holdOut.hasSeveralRates) return { ...byTravel, otherClock: byTime.fit }
  return byTime.misfit < WORTHWHILE * byTravel.misfit ? byTime : byTravel
}

/** From the seeds again, since the fit to all readings has seen those that the fold holds out. */
export function refitFold(training: Training, { seeds, starts }: DynamicParameters): DynamicParameters {
  const { rows, toFit } = pose(training)
  let solution = descend({ rows, starts, seeds: seeds.slice(0, 1) }, freshAt(seeds.slice(0, 1)), STEPS.fold)
  for (let count = 2; count <= seeds.length; count++)
    solution = descend({ rows, starts, seeds: seeds.slice(0, count) }, { ...solution, moves: [...solution.moves, NO_MOVES] }, STEPS.fold)
  return { fit: toFit(seeds, solution), seeds, starts }
}
