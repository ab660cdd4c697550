// A recording with uneven times, as a recorder with an even clock would have taken it.
import { counting, differences, keepRecent, median, refuse, valueBetween } from '../base'
import { locate, meanStepOf, readClock, risesThroughout } from '../data/clock'
import { columnIndex, type DataTable, pickTableRows } from '../data/table'
import { printable, quoted } from '../data/wording'
import { rowFrom, rowOfStep, type Timing } from './timing'

/** The even clock has at most so many times the rows of the file. */
const MOST_GROWTH = 4

/** Where each row lies among the even rows, whose middles are at 0.5, 1.5 and so on. */
function placeRows(times: Float64Array): Float64Array {
  const meanStep = meanStepOf(times)
  // The mean would skip readings if the recorder paused.
  const step = Math.max(meanStep / MOST_GROWTH, Math.min(meanStep, median(differences(times))))
  return times.map((time) => 0.5 + (time - times[0]) / step)
}

/** Whether the times can place the rows, and put any of them more than half a row from where its number does. */
export function isUneven(table: DataTable, time: number): boolean {
  const { times } = readClock(table, time)
  const meanStep = meanStepOf(times)
  return risesThroughout(times) && times.some((own, row) => Math.abs((own - times[0]) / meanStep - row) > 0.5)
}

function timesOf(table: DataTable, column: string | number): { index: number; times: Float64Array } {
  const index = columnIndex(table, column, 'device.time')
  const { times } = readClock(table, index)
  if (risesThroughout(times)) return { index, times }
  return refuse(
    'device.time',
    `${quoted(table.columns[index])} of ${printable(table.fileName)} does not rise from the first row to the last. Choose another column, or none.`,
  )
}

export const placesOf = (table: DataTable, time: string | number) => placeRows(timesOf(table, time).times)

/**
 * For each step, the first and the last row that lie well within it, or else the row nearest to its middle. A row across
 * an edge would mix two steps, which a readout takes for memory.
 */
function findRowsOfSteps(places: Float64Array, timing: Timing, steps: number) {
  const edges = Float64Array.from(counting(0, steps), (step) => rowOfStep(timing, step, steps))
  const [firsts, middles, lasts] = [
    (step: number) => edges[step] + 0.5,
    (step: number) => (edges[step] + edges[step + 1]) / 2,
    (step: number) => edges[step + 1] - 0.5,
  ].map((placeOf) =>
    locate(
      places,
      edges.subarray(1).map((_, step) => placeOf(step)),
    ),
  )
  return counting(0, steps - 1).map((step) => {
    const [first, last, middle] = [
      Math.ceil(firsts[step]),
      Math.floor(lasts[step]),
      Math.round(middles[step]),
    ]
    const [from, to] = [edges[step], edges[step + 1]]
    const isRead = from < 0 || (places[middle] >= from && places[middle] <= to)
    return { from, to, isRead, ...(first <= last ? { first, last } : { first: middle, last: middle }) }
  })
}

/** The steps during which the recorder took no reading. */
export const countUnreadSteps = (table: DataTable, time: string | number, timing: Timing, steps: number) =>
  findRowsOfSteps(placesOf(table, time), timing, steps).filter(({ isRead }) => !isRead).length

const recentTables = keepRecent<DataTable, DataTable>(2)

/** Each even row takes the reading nearest in time. Once the drive's `timing` is known, that is a reading of its own step. */
export function onEvenClock(table: DataTable, time?: string | number, timing?: Timing, steps = 0): DataTable {
  if (time === undefined) return table
  return recentTables(table, [time, timing, steps], () => {
    const { index, times } = timesOf(table, time)
    const places = placeRows(times)
    const middles = new Float64Array(Math.round(places.at(-1)! + 0.5)).map((_, row) => row + 0.5)
    const between = locate(places, middles)
    const rows = between.map(Math.round)
    for (const { from, to, first, last } of timing ? findRowsOfSteps(places, timing, steps) : [])
      for (let row = Math.max(0, rowFrom(from)); row < Math.min(rows.length, rowFrom(to)); row++)
        rows[row] = Math.min(last, Math.max(first, rows[row]))
    const even = pickTableRows(table, rows)
    even.values[index] = between.map((place) => valueBetween(times, place))
    return even
  })
}
