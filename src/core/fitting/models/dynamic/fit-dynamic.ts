// Finds how many states a dynamic model needs, and whether they move with time or with the drive's travel.
import { applicable, highest, log, refuse } from '../../../base'
import { dependsOnTime, type DynamicFit, dynamicModel } from '../../../devices/dynamic'
import { findRowDuration, type MeasuredTrace, withLag } from '../../../measurements/traces'
import type { Training } from '../../model'
import { findStart, listFadingStart, type Start } from '../../starts'
import { chaseOf, descend, type Effort, NO_MOVES, PRIOR, type Seed, type Solution } from './descend'
import { abridge, prepareRows } from './rows'

const MOST_STATES = 3
/** One clock rules the other out by cutting the squared misfit to this share. */
const CLEARLY_BETTER = 0.5
/** A further state has to cut the squared misfit to this share. */
const WORTHWHILE = 0.8
/** A state that has not come this far in its first steps is given up. */
const PROMISING = 0.95
/** A few steps tell the seeds apart, and only the best is followed on. */
const EFFORT = {
  added: { steps: 3, leastGain: 0.01 },
  settled: { steps: 12, leastGain: 0.01 },
  finished: { steps: 10, leastGain: 0 },
}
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
  /** Other fits that the measurements do not rule out. */
  others: DynamicFit[]
}

/** More digits than any measurement has, and few enough to keep a study's file short. */
const rounded = (value: number) => +value.toPrecision(7)

function pose(training: Training) {
  const traces = abridge(withLag(training.traces, training.timeConstant), training.range)
  const rowDuration = rounded(findRowDuration(training.traces) ?? 1)
  const rows = prepareRows(traces, training.range, rowDuration, PRIOR.base.length)
  if (rows.targets.length < FEWEST_READINGS || !(rows.size > 0))
    refuse(
      'device.model',
      `The dynamic model needs ${FEWEST_READINGS} readings that vary. Measure more, or choose another model.`,
    )
  function toFit({ seeds, moves, weights }: Solution & { seeds: Seed[] }): DynamicFit {
    const [base, gains] = [PRIOR.base.length, PRIOR.gain.length]
    const terms = Array.from(weights, (weight) => rounded(rows.size * weight))
    const states = seeds.map((seed, i) => {
      const { clock, logRate, target } = chaseOf(seed, moves[i])
      const gain = terms.slice(base + i * gains, base + (i + 1) * gains)
      return { clock, logRate: logRate.map(rounded), target: target.map(rounded), gain }
    })
    const level = +(rows.centre + terms[0]).toPrecision(12)
    return { driveRange: training.range, rowDuration, base: terms.slice(0, base).with(0, level), states }
  }
  return { traces, rows, toFit }
}

type Posed = ReturnType<typeof pose>
type Grown = Solution & Pick<DynamicParameters, 'seeds' | 'starts'>

const withNoStates = (starts: Start[]): Grown => ({
  seeds: [],
  starts,
  moves: [],
  states: [],
  weights: new Float64Array(),
  misfit: Infinity,
  stiffness: FIRST_STIFFNESS,
})

/** A further state, roughly fitted while the others stay as they are. */
function addState({ rows }: Posed, from: Grown, seed: Seed): Grown {
  const [seeds, { starts }] = [[...from.seeds, seed], from]
  const moves = [...from.moves, NO_MOVES]
  return {
    seeds,
    starts,
    ...descend({ rows, seeds, starts, held: from.states }, { ...from, moves }, EFFORT.added),
  }
}

const settle = ({ rows }: Posed, from: Grown, effort: Effort): Grown => ({
  ...from,
  ...descend({ ...from, rows }, from, effort),
})

/** The rate and the target of a state that moves with time can nearly stand in for each other, so its last steps gain little, and still matter. */
function finish(posed: Posed, grown: Grown): DynamicFit {
  const isTimed = dependsOnTime({ states: grown.seeds })
  return posed.toFit(isTimed ? settle(posed, grown, EFFORT.finished) : grown)
}

/** A saturated end is tried only where it fades. */
export function findDynamicStart(fit: DynamicFit, trace: MeasuredTrace): Start {
  const model = dynamicModel(fit)
  return findStart<Start>(model, trace, ['fresh', 'cycled', ...listFadingStart(model, trace)])
}

/** From the starts that suit it best. One between the ends moves as the states do, so it is found twice. */
function settleWithStarts(posed: Posed, from: Grown): Grown {
  function withStarts(own: Grown): Grown {
    const fit = posed.toFit(own)
    return { ...own, starts: posed.traces.map((trace) => findDynamicStart(fit, trace)) }
  }
  const settled = settle(posed, withStarts(from), EFFORT.settled)
  const isBetween = settled.starts.some((start) => typeof start === 'number')
  return isBetween ? settle(posed, withStarts(settled), EFFORT.settled) : settled
}

/** Adds one state after another, each from the seed that helps most. The first is from `firstSeeds`. */
function grow(posed: Posed, firstSeeds: Seed[], laterSeeds: Seed[]) {
  let best = withNoStates(posed.traces.map(() => 'fresh'))
  const stages: DynamicFit[] = []
  while (best.seeds.length < MOST_STATES) {
    const seeds = best.seeds.length === 0 ? firstSeeds : laterSeeds
    const added = highest(
      seeds.map((seed) => addState(posed, best, seed)),
      ({ misfit }) => -misfit,
    )
    if (!(added.misfit < PROMISING * best.misfit)) break
    const grown = settleWithStarts(posed, added)
    if (!(grown.misfit < WORTHWHILE * best.misfit)) break
    stages.push(posed.toFit((best = grown)))
  }
  return { ...best, simplest: stages[0] }
}

export function fitDynamic(training: Training): DynamicParameters {
  const [posed, { holdOut }] = [pose(training), training]
  const byTravel = grow(posed, TRAVEL_SEEDS, TRAVEL_SEEDS)
  // Sweeps with no times may have been taken at any pace. Steps are taken to be equally long.
  const hasSteps = holdOut.unit === 'steps'
  const timeSeeds = listTimeSeeds(log(holdOut.rowsPerSweep))
  const byTime =
    (hasSteps || findRowDuration(training.traces)) && grow(posed, timeSeeds, [...timeSeeds, TRAVEL_SEEDS[0]])
  // At one rate, time and travel are the same thing, so a time constant is no more than possible.
  const showsTime = byTime && holdOut.hasSeveralRates && byTime.misfit < CLEARLY_BETTER * byTravel.misfit
  const [chosen, other] = showsTime ? [byTime, byTravel] : [byTravel, byTime]
  const others = applicable([
    other && CLEARLY_BETTER * other.misfit < chosen.misfit && posed.toFit(other),
    // Further states can cancel each other on sweeps, and not on steps.
    !hasSteps && chosen.seeds.length > 1 && chosen.simplest,
  ])
  return { fit: finish(posed, chosen), seeds: chosen.seeds, starts: chosen.starts, others }
}

/** From the seeds again, since the fit to all readings has seen those that the fold holds out. */
export function refitFold(training: Training, { seeds, starts }: DynamicParameters): DynamicParameters {
  const posed = pose(training)
  const grown = seeds.reduce(
    (from, seed, i) =>
      settle(posed, addState(posed, from, seed), i + 1 < seeds.length ? EFFORT.added : EFFORT.settled),
    withNoStates(starts),
  )
  return { fit: finish(posed, grown), seeds, starts, others: [] }
}
