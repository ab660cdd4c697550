// Splits measurements into folds, so that each model is judged on readings that its fit did not see.
import { counting, extentOf, highest, type Range, squaredDeviations, width } from '../base'
import { estimateJitter } from './jitter'
import type { MeasuredTrace, Measurements } from './measurements/traces'
import { splitAtTurns, type Sweep, travelOf } from './sweeps'

export interface HoldOut {
  count: number
  /** For each row of each trace: the fold that holds it out, or −1 if none does. */
  folds: Int8Array[]
  /** Whole cycles where there are enough, and else single readings, which tests only how the model interpolates. */
  unit: 'cycles' | 'readings'
  /** Whether the drive turns only near the ends of its range. */
  isMajorLoopOnly: boolean
  /** Whether the drive has times, and passes at speeds that differ enough to tell a lag from the loop. */
  hasSeveralRates: boolean
  /** How many different loops there are, if the cycles mostly repeat a few. A held-out one then has a twin that was seen. */
  repeatedLoops?: number
}

const MOST_FOLDS = 4
const READING_FOLDS = 5
/** A turn counts once the drive has come back by this share of the range. */
const TURN = 0.01
/** A turn nearer an end than this share of the range belongs to the major loop. */
const NEAR_END = 0.1
const SEVERAL_RATES = 1.4

function findSweepsOf({ drive }: MeasuredTrace, range: Range): Sweep[] {
  return splitAtTurns(
    drive,
    Math.max(TURN * width(range), Math.min(8 * estimateJitter(drive), NEAR_END * width(range))),
  )
}

/** Each cycle starts where the drive turns downwards. What comes before the first, or after the last, joins its neighbour. */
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

/** Of the drive in each fifth of a sweep, since a sine passes at several rates by itself. */
function findSpeeds({ drive, response, time }: MeasuredTrace, sweep: Sweep, range: Range): number[] {
  if (!time || Number.isNaN(response[sweep.last]) || travelOf(drive, sweep) < NEAR_END * width(range))
    return []
  const rows = counting(0, 5).map((part) => Math.round(sweep.first + (part * (sweep.last - sweep.first)) / 5))
  const speeds = rows
    .slice(1)
    .map((row, part) => Math.abs(drive[row] - drive[rows[part]]) / (time[row] - time[rows[part]]))
  return speeds.filter((speed) => speed > 0 && Number.isFinite(speed))
}

/** The drives that a cycle passes, and the one at which it ends. */
interface CycleDrive {
  span: Range
  last: number
}

function measureCycles(traces: MeasuredTrace[], cycles: Int32Array[]): CycleDrive[] {
  const drives: CycleDrive[] = []
  cycles.forEach((own, t) =>
    own.forEach((cycle, k) => {
      if (cycle < 0) return
      const v = traces[t].drive[k]
      const [low, high] = drives[cycle]?.span ?? [v, v]
      drives[cycle] = { span: [Math.min(low, v), Math.max(high, v)], last: v }
    }),
  )
  return drives
}

/**
 * The fold of each cycle that is held out. Every fit keeps a cycle that reaches each end of the range, or it would be
 * tested on extrapolation, which no study asks for.
 */
function dealCycles(drives: CycleDrive[], range: Range): Map<number, number> {
  const all = [...drives.keys()]
  const gapOf = (cycle: number, side: number) => Math.abs(drives[cycle].span[side] - range[side])
  const reaching = [0, 1].map((side) =>
    all.filter((cycle) => gapOf(cycle, side) < (NEAR_END / 2) * width(range)),
  )
  const lone = reaching.filter((cycles) => cycles.length === 1).flat()
  const others = all.filter((cycle) => !lone.includes(cycle))
  const foldOf = new Map(
    (others.length > 0 ? others : all).map((cycle, place) => [cycle, place % MOST_FOLDS]),
  )
  reaching.forEach((cycles, side) => {
    if (cycles.length > 1 && new Set(cycles.map((cycle) => foldOf.get(cycle))).size === 1)
      foldOf.delete(highest(cycles, (cycle) => -gapOf(cycle, side)))
  })
  return foldOf
}

/** Cycles are the same loop if they turn within this share of the range. So many different ones cover it well. */
const SAME_LOOP = 0.02
const MANY_LOOPS = 16

function countRepeatedLoops(drives: CycleDrive[], range: Range): number | undefined {
  const isNear = (a: number, b: number) => Math.abs(a - b) < SAME_LOOP * width(range)
  const loops: CycleDrive[] = []
  for (const cycle of drives) {
    if (!loops.some(({ span, last }) => isNear(span[0], cycle.span[0]) && isNear(last, cycle.last)))
      loops.push(cycle)
    if (loops.length === MANY_LOOPS) return undefined
  }
  return 1.5 * loops.length <= drives.length ? loops.length : undefined
}

export function planHoldOut({ traces, range }: Measurements): HoldOut {
  const sweeps = traces.map((trace) => findSweepsOf(trace, range))
  const isInside = (v: number) => Math.min(v - range[0], range[1] - v) > NEAR_END * width(range)
  const hasMinorLoops = traces.some(({ drive }, t) =>
    sweeps[t].slice(0, -1).some(({ last }) => isInside(drive[last])),
  )
  const speeds = traces.flatMap((trace, t) => sweeps[t].flatMap((sweep) => findSpeeds(trace, sweep, range)))
  const [slowest, fastest] = extentOf(speeds)
  const kinds = {
    isMajorLoopOnly: !hasMinorLoops,
    hasSeveralRates: speeds.length > 3 && fastest > SEVERAL_RATES * slowest,
  }

  let total = 0
  const cycles = traces.map((trace, t) => {
    const [own, before] = [numberCycles(trace, sweeps[t]), total]
    total += extentOf(own)[1] + 1
    return own.map((cycle) => (cycle < 0 ? -1 : before + cycle))
  })
  if (total >= 2) {
    const drives = measureCycles(traces, cycles)
    const foldOf = dealCycles(drives, range)
    return {
      ...kinds,
      count: new Set(foldOf.values()).size,
      repeatedLoops: hasMinorLoops ? countRepeatedLoops(drives, range) : undefined,
      unit: 'cycles',
      folds: cycles.map((own) => Int8Array.from(own, (cycle) => foldOf.get(cycle) ?? -1)),
    }
  }
  // A lone loop keeps its turning points, without which no model could know its range.
  const folds = cycles.map((own, t) => {
    const turns = new Set(sweeps[t].flatMap(({ first, last }) => [first, last]))
    return Int8Array.from(own, (cycle, k) => (cycle < 0 || turns.has(k) ? -1 : k % READING_FOLDS))
  })
  return { ...kinds, count: READING_FOLDS, unit: 'readings', folds }
}

/** The traces with no response wherever this fold holds them out. */
export function withoutFold(traces: MeasuredTrace[], { folds }: HoldOut, fold: number): MeasuredTrace[] {
  return traces.map((trace, t) => ({
    ...trace,
    response: trace.response.map((value, k) => (folds[t][k] === fold ? NaN : value)),
  }))
}

/** For each row, the prediction of the fold that held it out. `byFold` has every trace for each fold that could be fitted. */
export function mergeFolds({ folds }: HoldOut, byFold: (Float64Array[] | undefined)[]): Float64Array[] {
  return folds.map((own, t) =>
    new Float64Array(own.length).map((_, k) => (own[k] < 0 ? NaN : (byFold[own[k]]?.[t][k] ?? NaN))),
  )
}

/**
 * The NRMSE over the rows that have both a response and a prediction. Each file is held against its own variance, so
 * that a poor fit to small loops is not hidden behind a large one.
 */
export function measureError(
  traces: MeasuredTrace[],
  predictions: Float64Array[],
  isCounted: (trace: number, row: number) => boolean = () => true,
): number {
  let [weighted, count] = [0, 0]
  for (const file of new Set(traces.map((trace) => trace.file))) {
    const responses: number[] = []
    let [squares, rows] = [0, 0]
    for (const [t, { file: own, response }] of traces.entries())
      for (let k = 0; own === file && k < response.length; k++) {
        if (!Number.isNaN(response[k])) responses.push(response[k])
        const square = (predictions[t][k] - response[k]) ** 2
        if (Number.isNaN(square) || !isCounted(t, k)) continue
        squares += square
        rows++
      }
    const variance = squaredDeviations(responses) / responses.length
    if (!(variance > 0)) continue
    weighted += squares / variance
    count += rows
  }
  return Math.sqrt(weighted / count)
}
