// Refines a timing until every row is in its own step, since one stray row in each sample is enough to fake memory.
import { bisectLeft } from 'd3-array'
import {
  correlation,
  counting,
  extentOf,
  measureSpread,
  type Range,
  regressionLine,
  runningSums,
  width,
  within,
} from '../base'
import { averageSteps, rowFrom, rowOfStep, rowsNeeded, type Timing } from '../devices/timing'
import { BLOCK_STEPS, type Channel } from './channel'

/** The bend of a response is tabulated at this many drives. */
const LEVEL_BINS = 32
/** A block of steps follows the drive if it correlates by this share of what the better blocks do. */
const FOLLOWING = 0.6

/** Sets the levels to NaN where the channel does not follow the drive, as in a pause. Such rows would pull the edges at random. */
function blankLapses(levels: Float64Array, seen: Float64Array): Float64Array {
  const strengths = counting(0, Math.ceil(levels.length / BLOCK_STEPS) - 1).map((block) => {
    const [own, other] = [levels, seen].map((all) =>
      within(all, { first: block * BLOCK_STEPS, count: BLOCK_STEPS }),
    )
    return Math.max(
      correlation(own, other),
      correlation(own.subarray(1), other),
      correlation(other.subarray(1), own),
    )
  })
  const least = FOLLOWING * measureSpread(strengths).q75
  return levels.map((level, step) => (strengths[Math.floor(step / BLOCK_STEPS)] < least ? NaN : level))
}

/** What the channel holds at each step, as far as the present value of the waveform tells. NaN where it does not. */
function expectLevels({ values, waveform }: Channel, timing: Timing): Float64Array {
  const seen = averageSteps(values, timing, waveform.length)
  const { slope, offset } = regressionLine(waveform, seen)
  const [low, high] = extentOf(waveform)
  const binOf = (v: number) => Math.min(LEVEL_BINS - 1, Math.floor((LEVEL_BINS * (v - low)) / (high - low)))
  const [sums, counts] = [new Float64Array(LEVEL_BINS), new Float64Array(LEVEL_BINS)]
  waveform.forEach((v, j) => {
    sums[binOf(v)] += seen[j] - offset - slope * v
    counts[binOf(v)]++
  })
  return blankLapses(
    waveform.map((v) => offset + slope * v + sums[binOf(v)] / counts[binOf(v)]),
    seen,
  )
}

/** A channel's readings, and where each lies. */
interface Rows {
  values: Float64Array
  placeOf(row: number): number
  /** The first that lies at or after this place. */
  from(place: number): number
}

function rowsOf({ values, readings }: Channel): Rows {
  if (!readings) return { values, placeOf: (row) => row + 0.5, from: rowFrom }
  const { places } = readings
  return {
    values: readings.values,
    placeOf: (row) => places[row],
    from: (place) => bisectLeft(places, place),
  }
}

/** How far a move shifts the drive's start, and its end. */
type Move = [start: number, end: number]
const MOVES: Move[] = [
  [1, 1],
  [-1, 1],
  [0, 1],
  [1, 0],
]
/** Each round searches a range that is this many times narrower than the first, at so many places. */
const NARROWINGS = [1, 1, 4, 16, 64, 256]
const MOVE_BINS = 256

/** The size of a move, within ± `reach` rows, that leaves the rows nearest to the levels of their steps. */
function findBestMove(
  { values, placeOf, from }: Rows,
  levels: Float64Array,
  timing: Timing,
  move: Move,
  reach: number,
) {
  const [atStart, atEnd] = move
  // The misfit changes only where an edge passes the middle of a row. Each bin gathers the changes within it.
  const changes = new Float64Array(MOVE_BINS)
  for (let step = 1; step < levels.length; step++) {
    const edge = timing.start + step * timing.rowsPerStep
    const speed = atStart + ((atEnd - atStart) * step) / levels.length
    const span = reach * Math.abs(speed)
    const end = Math.min(values.length, from(edge + span))
    for (let row = Math.max(0, from(edge - span)); row < end; row++) {
      const bin = Math.floor((((placeOf(row) - edge) / speed / reach + 1) / 2) * MOVE_BINS)
      const change = (values[row] - levels[step - 1]) ** 2 - (values[row] - levels[step]) ** 2
      changes[Math.max(0, Math.min(MOVE_BINS - 1, bin))] += Math.sign(speed) * change || 0
    }
  }
  const misfits = runningSums(changes)
  const [least] = extentOf(misfits)
  return reach * ((misfits.indexOf(least) + misfits.lastIndexOf(least)) / MOVE_BINS - 1)
}

/** Σ (row − level of its step)², over the rows from `first` up to `end`. */
function measureMisfit({ values, from }: Rows, levels: Float64Array, timing: Timing, [first, end]: Range) {
  let misfit = 0
  for (let step = 0, row = first; step < levels.length; step++) {
    const next = step + 1 < levels.length ? from(timing.start + (step + 1) * timing.rowsPerStep) : end
    for (const last = Math.min(end, next); row < last; row++) misfit += (values[row] - levels[step]) ** 2 || 0
  }
  return misfit
}

/** A rounder timing may cost this many times the misfit of an average row, which chance alone can do. */
const ROUNDING_COST = 20
const MOST_DECIMALS = 10

/** The timing with the fewest decimals that fits as well, so that a shared clock gives whole numbers. */
function roundTiming(own: Rows, levels: Float64Array, exact: Timing): Timing {
  const rows: Range = [
    Math.max(0, own.from(exact.start)),
    Math.min(own.values.length, own.from(rowsNeeded(exact, levels.length))),
  ]
  const allowed = measureMisfit(own, levels, exact, rows) * (1 + ROUNDING_COST / width(rows))
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    const rowsPerStep = +exact.rowsPerStep.toFixed(decimals)
    const shift = ((exact.rowsPerStep - rowsPerStep) * levels.length) / 2
    if (Math.abs(shift) > 1) continue
    for (const startDecimals of [0, 2, 5]) {
      const timing = { start: +(exact.start + shift).toFixed(startDecimals) + 0, rowsPerStep }
      if (measureMisfit(own, levels, timing, rows) <= allowed) return timing
    }
  }
  return exact
}

/** A row has begun to answer a step once it moves with it by this share of the most that any row does. */
const ONSET = 0.1

/**
 * How many rows before its edges a channel begins to move. A slow signal fits best some way into its rise, but then a
 * step's last rows would hold the next step, and a forecast would see the future.
 */
function countEarlyRows({ values, from }: Rows, levels: Float64Array, timing: Timing): number {
  const movement = (offset: number) => {
    let product = 0
    for (let step = 1; step < levels.length; step++) {
      const row = from(rowOfStep(timing, step, levels.length)) + offset
      if (row > 0 && row < values.length)
        product += (values[row] - values[row - 1]) * (levels[step] - levels[step - 1]) || 0
    }
    return product
  }
  let [early, most] = [0, movement(0)]
  for (; early + 2 <= timing.rowsPerStep; early++) {
    const before = movement(-early - 1)
    if (before < ONSET * most) break
    most = Math.max(most, before)
  }
  return early
}

export function fitEdges(channel: Channel, rough: Timing): Timing {
  const own = rowsOf(channel)
  const levels = expectLevels(channel, rough)
  let timing = rough
  if (!rough.drift) {
    const widest = Math.min(rough.rowsPerStep / 2, Math.max(1, rough.rowsPerStep / 4))
    for (const narrowing of NARROWINGS)
      for (const move of MOVES) {
        const rows = findBestMove(own, levels, timing, move, widest / narrowing)
        timing = {
          start: timing.start + rows * move[0],
          rowsPerStep: timing.rowsPerStep + (rows * (move[1] - move[0])) / levels.length,
        }
      }
    timing = roundTiming(own, levels, timing)
  }
  return { ...timing, start: +(timing.start - countEarlyRows(own, levels, timing)).toFixed(5) + 0 }
}
