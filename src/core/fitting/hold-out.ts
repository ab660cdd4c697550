// Splits measurements into folds, so that each model is judged on readings that its fit did not see.
import { extentOf, highest, type Range, sum, width } from '../base'
import { forEachRepeat, type Place } from '../measurements/repeats'
import { markSteps } from '../measurements/steps'
import type { MeasuredTrace } from '../measurements/traces'
import type { Sweep } from '../measurements/sweeps'
import { type Coverage, findSweepsOf, measureCoverage, NEAR_END } from './coverage'

export interface HoldOut extends Coverage {
  count: number
  /** For each row of each trace: the fold that holds it out, or −1 if none does. */
  folds: Int8Array[]
  /**
   * Stretches of steps where there are enough, since they are what a study plays. Otherwise whole cycles, and failing
   * that single readings, which tests only how the model interpolates.
   */
  unit: 'steps' | 'cycles' | 'readings'
  /** For each row of each trace, as `markSteps` gives them. */
  steps: Uint8Array[]
  /** How many different loops there are, if the cycles mostly repeat a few. A held-out one then has a twin that was seen. */
  repeatedLoops?: number
}

/** Each fold costs a fit. With these, a fit still sees three quarters of the cycles, or four fifths of a lone loop. */
const FOLDS = { ofCycles: 4, ofReadings: 5 }
/** Steps are held out if there are so many readings of them, in this many blocks, which are dealt to the folds in turn. */
const STEPS = { fewest: 40, blocks: 16 }

/** The cycle of each reading, or −1 for a row of history. One starts at each downward turn, except near the trace's ends. */
function numberCycles({ drive, response }: MeasuredTrace, sweeps: Sweep[]): Int32Array {
  const starts = sweeps
    .filter(({ direction }, s) => direction === -1 && s >= 2 && s + 1 < sweeps.length)
    .map(({ first }) => first + 1)
  const cycles = new Int32Array(drive.length)
  for (let k = 0, next = 0, cycle = 0, hasReadings = false; k < drive.length; k++) {
    if (k === starts[next]) {
      next++
      if (hasReadings) [cycle, hasReadings] = [cycle + 1, false]
    }
    hasReadings ||= !Number.isNaN(response[k])
    cycles[k] = Number.isNaN(response[k]) ? -1 : cycle
  }
  return cycles
}

/** The drives that a cycle passes, and the one at which it ends. */
interface CycleDrive {
  span: Range
  last: number
  /** Its longest way down, and its longest way up. */
  travels: [down: number, up: number]
}

function measureCycles(traces: MeasuredTrace[], cycles: Int32Array[]): CycleDrive[] {
  const drives: CycleDrive[] = []
  cycles.forEach((own, t) =>
    own.forEach((cycle, k) => {
      if (cycle < 0) return
      const v = traces[t].drive[k]
      const { span, travels } = drives[cycle] ?? { span: [v, v], travels: [0, 0] }
      drives[cycle] = {
        span: [Math.min(span[0], v), Math.max(span[1], v)],
        last: v,
        travels: [Math.max(travels[0], span[1] - v), Math.max(travels[1], v - span[0])],
      }
    }),
  )
  return drives
}

/**
 * The fold of each cycle that is held out. Every fit keeps a cycle that reaches each end of the range, and the longest way
 * in each direction, or it would be tested on extrapolation, which no study asks for.
 */
function dealCycles(drives: CycleDrive[], range: Range): Map<number, number> {
  const all = [...drives.keys()]
  const reaches = [0, 1].flatMap((side) => [
    (cycle: number) => -Math.abs(drives[cycle].span[side] - range[side]),
    (cycle: number) => drives[cycle].travels[side],
  ])
  const reaching = reaches.map((reachOf) => {
    const furthest = extentOf(all.map(reachOf))[1]
    return all.filter((cycle) => reachOf(cycle) > furthest - (NEAR_END / 2) * width(range))
  })
  const lone = reaching.filter((cycles) => cycles.length === 1).flat()
  const others = all.filter((cycle) => !lone.includes(cycle))
  const foldOf = new Map(others.map((cycle, place) => [cycle, place % FOLDS.ofCycles]))
  // If all the cycles that reach so far fell in the same fold, the furthest of them is never held out.
  reaching.forEach((cycles, r) => {
    if (cycles.length > 1 && new Set(cycles.map((cycle) => foldOf.get(cycle))).size === 1)
      foldOf.delete(highest(cycles, reaches[r]))
  })
  return foldOf
}

/** Cycles are the same loop if they turn within this share of the range. So many different ones cover it well. */
const SAME_LOOP = 0.02
const MANY_LOOPS = 16
/** With this many cycles for each loop, most held-out cycles have a twin. */
const REPEATS = 1.5

function countRepeatedLoops(drives: CycleDrive[], range: Range): number | undefined {
  const isNear = (a: number, b: number) => Math.abs(a - b) < SAME_LOOP * width(range)
  const loops: CycleDrive[] = []
  for (const cycle of drives) {
    if (!loops.some(({ span, last }) => isNear(span[0], cycle.span[0]) && isNear(last, cycle.last)))
      loops.push(cycle)
    if (loops.length === MANY_LOOPS) return undefined
  }
  return REPEATS * loops.length <= drives.length ? loops.length : undefined
}

/** Blocks of steps. A step that repeats an earlier one shares its fold, or the fit would have seen its twin. */
function dealSteps(traces: MeasuredTrace[], steps: Uint8Array[]): Int8Array[] | undefined {
  const folds = steps.map(({ length }) => new Int8Array(length).fill(-1))
  const isStep = (t: number, k: number) => steps[t][k] === 1 && !Number.isNaN(traces[t].response[k])
  const twins = steps.map(() => new Map<number, Place>())
  if (steps.some((marks) => marks.includes(1)))
    forEachRepeat(traces, ([t, k], earlier) => isStep(t, k) && isStep(...earlier) && twins[t].set(k, earlier))
  const rows = steps.map((marks, t) => [...marks.keys()].filter((k) => isStep(t, k)))
  const count = sum(rows.map(({ length }, t) => length - twins[t].size))
  if (count < STEPS.fewest) return undefined
  let dealt = 0
  rows.forEach((own, t) => {
    for (const k of own) {
      const twin = twins[t].get(k)
      folds[t][k] = twin
        ? folds[twin[0]][twin[1]]
        : Math.floor((STEPS.blocks * dealt++) / count) % FOLDS.ofCycles
    }
  })
  return folds
}

function planAllFolds(traces: MeasuredTrace[], range: Range, steps: Uint8Array[]): HoldOut {
  const sweeps = traces.map((trace) => findSweepsOf(trace, range))
  const coverage = { ...measureCoverage(traces, sweeps, range), steps }
  const ofSteps = dealSteps(traces, steps)
  // Steps of all sizes are drives of all speeds.
  if (ofSteps)
    return {
      ...coverage,
      hasVaryingSpeed: true,
      hasSeveralRates: true,
      count: FOLDS.ofCycles,
      unit: 'steps',
      folds: ofSteps,
    }

  let total = 0
  const cycles = traces.map((trace, t) => {
    const [own, before] = [numberCycles(trace, sweeps[t]), total]
    total += extentOf(own)[1] + 1
    return own.map((cycle) => (cycle < 0 ? -1 : before + cycle))
  })
  const drives = measureCycles(traces, cycles)
  const foldOf = dealCycles(drives, range)
  if (foldOf.size > 0) {
    return {
      ...coverage,
      count: new Set(foldOf.values()).size,
      repeatedLoops: coverage.isMajorLoopOnly ? undefined : countRepeatedLoops(drives, range),
      unit: 'cycles',
      folds: cycles.map((own) => Int8Array.from(own, (cycle) => foldOf.get(cycle) ?? -1)),
    }
  }
  // A lone loop keeps its turning points, without which no model could know its range.
  const folds = cycles.map((own, t) => {
    const turns = new Set(sweeps[t].flatMap(({ first, last }) => [first, last]))
    return Int8Array.from(own, (cycle, k) => (cycle < 0 || turns.has(k) ? -1 : k % FOLDS.ofReadings))
  })
  return { ...coverage, count: FOLDS.ofReadings, unit: 'readings', folds }
}

/** A fold of so many readings, in so many stretches from all over the measurements, judges a model as well as all folds do. */
const AMPLE = { readings: 5000, stretches: 10 }

function isFirstFoldAmple({ folds }: HoldOut): boolean {
  let [readings, stretches] = [0, 0]
  for (const own of folds)
    for (let k = 0; k < own.length; k++) {
      if (own[k] === 0) readings++
      if (own[k] === 0 && own[k - 1] !== 0) stretches++
    }
  return readings >= AMPLE.readings && stretches >= AMPLE.stretches
}

export function planHoldOut(traces: MeasuredTrace[], range: Range, steps = traces.map(markSteps)): HoldOut {
  const plan = planAllFolds(traces, range, steps)
  if (!isFirstFoldAmple(plan)) return plan
  return { ...plan, count: 1, folds: plan.folds.map((own) => own.map((fold) => (fold === 0 ? 0 : -1))) }
}
