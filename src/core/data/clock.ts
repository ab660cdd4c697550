// The times of a table's rows, as every fit and alignment uses them.
import { applicable, differences, extentOf, formatCount, formatList, regressionLine, width } from '../base'
import { findGaps, interpolated } from './gaps'
import type { DataTable } from './table'
import { linesInWords, quoted } from './wording'

export interface Clock {
  /** One for each row, with gaps and coarse printing mended. NaN where the time cannot be known. */
  times: Float64Array
  /** What was mended, in sentences. */
  doubts: string[]
}

/** Fewer repeated times than this share are a recorder's slips, and rounding by less than this share of a step is harmless. */
const SLIGHT = 0.05
/** Rounded times stay within one last digit of an even clock. The rest allows for the error of its fitted rate. */
const DIGITS_OFF = 1.25

/** How far times stray from the even clock that fits their `ticks` best, and that clock. */
function fitEvenClock(times: Float64Array, ticks: number[]) {
  // A rounded time is exact halfway between the two rows at which it changes.
  const { slope, offset } = regressionLine(
    ticks.map((row) => row + 0.5),
    ticks.map((row) => (times[row] + times[row + 1]) / 2 - times[0]),
  )
  const even = times.map((_, row) => times[0] + offset + slope * row)
  return { even, stray: width(extentOf(even.map((time, row) => time - times[row]))) }
}

/** Rows with one time share out the shorter of the ticks around them, since the longer may be a pause. */
function spreadRepeats(times: Float64Array, ticks: number[]): Float64Array {
  const spread = times.slice()
  const lengths = ticks.map((row) => times[row + 1] - times[row])
  for (const [t, last] of [...ticks, times.length - 1].entries()) {
    const first = t > 0 ? ticks[t - 1] + 1 : 0
    const tick = Math.min(lengths[t - 1] ?? Infinity, lengths[t] ?? Infinity)
    for (let row = first; row <= last; row++) spread[row] += (tick * (row - first)) / (last + 1 - first)
  }
  return spread
}

/** For rising times that were printed with too few digits: what they will have been. */
function refine(times: Float64Array): Float64Array | undefined {
  const steps = differences(times)
  const [least, most] = extentOf(steps)
  // Rounding leaves an even clock with two sizes of step, which differ by one last digit.
  const digit = least > 0 ? most - least : extentOf(steps.filter((step) => step > 0))[0]
  const isMany = (size: number) =>
    steps.filter((step) => Math.abs(step - size) <= SLIGHT * digit).length > 2 + SLIGHT * steps.length
  const repeats = least === 0 && isMany(0)
  const isRounded =
    digit > SLIGHT * least && /^1\.00e/.test(digit.toExponential(2)) && isMany(least) && isMany(most)
  if (!repeats && !isRounded) return undefined
  const ticks = [...steps.keys()].filter((row) => steps[row] > 0)
  if (ticks.length < 2) return times.map(() => NaN)
  const { even, stray } = fitEvenClock(times, ticks)
  return stray <= DIGITS_OFF * digit ? even : repeats ? spreadRepeats(times, ticks) : undefined
}

/** The stretches in which the time does not fall, without the gaps at their ends. They share the memory of `times`. */
function splitAtFalls(times: Float64Array): Float64Array[] {
  const stretches = []
  let [first, last] = [-1, -1]
  for (let row = 0; row <= times.length; row++) {
    if (row < times.length && Number.isNaN(times[row])) continue
    const isEnd = row === times.length || times[row] < times[last]
    if (isEnd && first >= 0) stretches.push(times.subarray(first, last + 1))
    if (isEnd || first < 0) first = row
    last = row
  }
  return stretches
}

function mendClock({ values, columns, details, lines }: DataTable, index: number): Clock {
  const name = quoted(columns[index])
  const gaps = findGaps(values[index].subarray(0, details[index].length), 10)
  // Most clocks need no mending, and some are too long to copy for nothing.
  const isSound = gaps.count === 0 && !splitAtFalls(values[index]).some(refine)
  if (isSound) return { times: values[index], doubts: [] }
  const times = values[index].slice()
  const coarseRows = { spread: 0, untimed: 0 }
  for (const stretch of splitAtFalls(times)) {
    stretch.set(interpolated(stretch))
    const refined = refine(stretch)
    if (!refined) continue
    stretch.set(refined)
    coarseRows[Number.isNaN(refined[0]) ? 'untimed' : 'spread'] += stretch.length
  }
  const gapLines = gaps.rows.map((row) => lines[row])
  const doubts = []
  if (gaps.count > 0)
    doubts.push(
      `Column ${name} has no time on ${linesInWords(gapLines, gaps.count)}. Such a row is timed by its neighbours.`,
    )
  const outcomes = applicable([
    coarseRows.spread > 0 && `${formatCount(coarseRows.spread)} rows are spread evenly between them`,
    coarseRows.untimed > 0 && `${formatCount(coarseRows.untimed)} rows count as having no time`,
  ])
  if (outcomes.length > 0)
    doubts.push(
      `The times in ${name} have too few digits to tell how long a row lasted, so ${formatList(outcomes)}. If the rate matters, save the times with more digits.`,
    )
  return { times, doubts }
}

const clocks = new WeakMap<Float64Array, Clock>()

export function readClock(table: DataTable, index: number): Clock {
  const clock = clocks.get(table.values[index]) ?? mendClock(table, index)
  clocks.set(table.values[index], clock)
  return clock
}

export const meanStepOf = (times: Float64Array) => (times.at(-1)! - times[0]) / (times.length - 1)

export const risesThroughout = (times: Float64Array) =>
  times.at(-1)! > times[0] && times.every((time, row) => row === 0 || time >= times[row - 1])

/** For each of the rising moments `at`, where it lies among the rising `times`, as a row with a fraction. */
export function locate(times: Float64Array, at: Float64Array): Float64Array {
  let row = 0
  return at.map((moment) => {
    while (row < times.length - 2 && times[row + 1] <= moment) row++
    return row + Math.min(1, Math.max(0, (moment - times[row]) / (times[row + 1] - times[row]) || 0))
  })
}
