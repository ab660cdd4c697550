// Readings that were taken twice, and records that were only saved twice.
import { counting } from '../base'
import { type MeasuredTrace, pickRows } from './traces'
import { FEWEST_READINGS } from './usable'

/** The numbers of a trace and of a row in it. */
export type Place = [trace: number, row: number]

/**
 * Calls `visit` for each reading that repeats an earlier one: the drive is the same, it has turned at the same two drives
 * before, and it did so as many rows ago. The earlier reading is the latest such.
 */
export function forEachRepeat(traces: MeasuredTrace[], visit: (own: Place, earlier: Place) => void): void {
  const latest = new Map<number, Place>()
  traces.forEach(({ drive, response }, t) => {
    let [direction, turn, turnBefore, since] = [0, NaN, NaN, 0]
    for (let k = 1; k < drive.length; k++) {
      const heading = Math.sign(drive[k] - drive[k - 1]) || direction
      if (heading !== direction) [direction, turn, turnBefore, since] = [heading, drive[k - 1], turn, 0]
      // Irrational factors make one number of the four, which no other four give.
      const history = (drive[k] + Math.PI * turn + Math.E * turnBefore) * (Math.SQRT2 + ++since)
      if (Number.isNaN(history + response[k])) continue
      const earlier = latest.get(history)
      if (earlier) visit([t, k], earlier)
      latest.set(history, [t, k])
    }
  })
}

const areEqual = (a: Float64Array, b: Float64Array) =>
  a.length === b.length && a.every((value, k) => Object.is(value, b[k]))

const isCopy = (a: MeasuredTrace, b: MeasuredTrace) =>
  areEqual(a.response, b.response) && areEqual(a.drive, b.drive)

/** The fewest first rows of which the record is only copies, end to end. */
function countOwnRows({ drive, response }: MeasuredTrace): number {
  const repeatsAfter = (rows: number) =>
    drive.length % rows === 0 &&
    [response, drive].every((own) => areEqual(own.subarray(0, -rows), own.subarray(rows)))
  for (let rows = FEWEST_READINGS; 2 * rows <= drive.length; rows++) if (repeatsAfter(rows)) return rows
  return drive.length
}

/**
 * Each record once. A copy would pass for data that the fit has not seen, and for a reading with no noise. `copies` has
 * the numbers of the records that repeat an earlier one, or that hold the same rows more than once.
 */
export function withoutCopies(records: MeasuredTrace[]) {
  const [traces, copies] = [[] as MeasuredTrace[], [] as number[]]
  records.forEach((record, r) => {
    const rows = countOwnRows(record)
    const single = rows < record.drive.length ? pickRows(record, counting(0, rows - 1)) : record
    const isRepeated = traces.some((earlier) => isCopy(earlier, single))
    if (single !== record || isRepeated) copies.push(r)
    if (!isRepeated) traces.push(single)
  })
  return { traces, copies }
}
