// Puts a table's rows into the order of time, and its channels onto one clock.
import { counting, differences, extentOf, overlapOf, valueBetween, width } from '../base'
import { locate, meanStepOf, readClock, risesThroughout } from './clock'
import { holdsNumbers } from './column-kinds'
import { quantityOf } from './quantities'
import { type DataTable, pickTableRows, withDoubt } from './table'
import { isClock, isNamedAsTime, shareOf } from './time-columns'
import { findTimeline } from './timeline'
import { conversionFactor, multiplied } from './unit-conversion'
import { linesInWords, namesInWords, quoted } from './wording'

/** A clock that starts again goes back by at least this share of the way to its earliest time. */
const RESTART = 0.5

/** The rows at which the time falls, though it does not start again. */
function findSlips(times: Float64Array, [earliest]: number[]): number[] {
  const slips = []
  for (let row = 1; row < times.length; row++)
    if (times[row] < times[row - 1] && times[row] - earliest > RESTART * (times[row - 1] - earliest))
      slips.push(row)
  return slips
}

/** The order of a long table is first tried on so many of its rows. */
const ROWS_TRIED = 200

/** A log that is newest first may still rise here and there, as when summer time ends. */
const FALLING = { tried: 0.9, all: 0.99 }

/** The names of the columns of a time that the file states, if this share of its steps fall. */
function fallingTimes(table: DataTable, share: number): string[] | undefined {
  const timeline = findTimeline(table)
  const steps = timeline?.isStated && differences(timeline.times.filter(Number.isFinite)).filter(Boolean)
  return steps && shareOf(steps, (step) => step < 0) >= share ? timeline.names : undefined
}

/** Read newest first, a response would come before its cause, and a series would be forecast backwards. */
function oldestFirst(table: DataTable): DataTable | undefined {
  const { rows, details } = table
  const stride = Math.ceil(rows / ROWS_TRIED)
  const tried = counting(0, Math.ceil(rows / stride) - 1).map((place) => place * stride)
  const names = fallingTimes(pickTableRows(table, tried), FALLING.tried) && fallingTimes(table, FALLING.all)
  const time = names && details[table.columns.indexOf(names[0])]
  if (!names || time?.length !== rows) return undefined
  // A column that ended early now starts with gaps.
  const turned = details.map((own) => (own.length < rows ? { ...own, firstGap: 'a number is missing' } : own))
  return withDoubt(
    pickTableRows({ ...table, details: turned }, counting(0, rows - 1).reverse()),
    `${quoted(names[0])} falls from row to row, so the table is read from its last row to its first. If the rows were taken in the order of the file, ${time.dates ? 'remove that column' : 'give that column another name'}.`,
  )
}

function withSlipsDoubted(table: DataTable): DataTable {
  const { columns, values, details, lines } = table
  // Not a "Pulse time" or a "T", which may be swept.
  const named = [...columns.keys()].filter(
    (c) =>
      holdsNumbers(details[c]) &&
      isNamedAsTime(columns[c]) &&
      quantityOf(columns[c], details[c].unit) === 'time',
  )
  const slips = named.map((c) => findSlips(values[c], details[c].extent))
  if (slips.length === 0 || slips.some(({ length }) => length === 0)) return table
  const shown = slips[0].slice(0, 10).map((row) => lines[row])
  return withDoubt(
    table,
    `${quoted(columns[named[0]])} goes back on ${linesInWords(shown, slips[0].length)}. The rows are used in the order of the file, so if that is not the order in which they were taken, sort them by time.`,
  )
}

/** Channels are of one recording if they share this much of the first one's time. */
const SHARED_TIME = 0.5
/** Within half a row, the readings of one row are the nearest in time, and belong to one step if the drive is stepped. */
const ROWS_APART = { harmless: 0.1, nearest: 0.5 }

/** Where each further channel has a time of its own, its readings belong beside those of the same moment. */
function onOneClock(table: DataTable): DataTable {
  const { columns, values, details } = table
  const numeric = [...columns.keys()].filter((c) => holdsNumbers(details[c]))
  const [first, ...others] = numeric.length < 4 ? [] : numeric.filter((c) => isClock(table, c))
  const channels = numeric.filter((c) => c > others[0] && !others.includes(c))
  const hasOneChannelEach = channels.join() === others.map((c) => c + 1).join()
  if (others.length === 0 || others[0] === first + 1 || !hasOneChannelEach) return table
  const [main, ...clocks] = [first, ...others].map((c) => {
    const scale = conversionFactor(details[c].unit ?? '', details[first].unit ?? '') ?? 1
    return multiplied(readClock(table, c).times.subarray(0, details[c].length), scale)
  })
  const step = meanStepOf(main)
  const apartBy = (rows: number) =>
    clocks.some((times) => times.some((time, row) => Math.abs(time - main[row]) > rows * step))
  if (![main, ...clocks].every(risesThroughout) || !apartBy(ROWS_APART.harmless)) return table
  const shared = clocks.map(extentOf).reduce(overlapOf, extentOf(main))
  if (!apartBy(ROWS_APART.nearest) || width(shared) < SHARED_TIME * width(extentOf(main)))
    return withDoubt(
      table,
      `The times in ${namesInWords([first, ...others].map((c) => columns[c]))} differ, but their channels are used row by row. A delay between a drive and its response would look like hysteresis.`,
    )

  const rows = [...main.keys()].filter((row) => main[row] >= shared[0] && main[row] <= shared[1])
  const moments = Float64Array.from(rows, (row) => main[row])
  const aligned = pickTableRows(table, rows)
  others.forEach((time, i) => {
    const places = locate(clocks[i], moments)
    for (const c of [time, time + 1]) {
      aligned.values[c] = places.map((place) => valueBetween(values[c], place))
      aligned.details[c] = { ...details[c], length: rows.length, extent: extentOf(aligned.values[c]) }
    }
  })
  return withDoubt(
    aligned,
    `The channels were read at different times, so they are interpolated to the times in ${quoted(columns[first])}. Only the ${rows.length} rows that all of them cover are kept.`,
  )
}

export const arrangeByTime = (table: DataTable) => onOneClock(withSlipsDoubted(oldestFirst(table) ?? table))
