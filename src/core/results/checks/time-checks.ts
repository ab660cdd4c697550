// Checks that a forecast's rows follow each other evenly in time.
import { formatCount, sum, within } from '../../base'
import { holdsDates } from '../../data/column-kinds'
import { DAY, isLeapDay } from '../../data/dates'
import { MOST_DATED_ROWS } from '../../data/labels'
import { findJoins, joinParts } from '../../data/split-recordings'
import { linesInWords, printable, quoted } from '../../data/wording'
import { timelinesOf } from '../../tasks/file-origin'
import { taskKindOf } from '../../tasks/registry'
import type { Check, Subject } from './check'

/** For each row that a forecast uses: its time, its line, and its step from the row before. That is NaN across a join. */
function listSteps({ study, series }: Subject) {
  const parts = taskKindOf(study.task).forecastsFile && series?.load(study).origin?.parts
  const timelines = parts && timelinesOf(parts)
  if (!timelines) return undefined
  const tables = new Set(parts.map(({ table }) => table))
  const joins = new Map([...tables].map((table) => [table, new Set(findJoins(table))]))
  const [times, lines, steps] = joinParts(
    parts.map(({ table, firstRow, columns: [{ length }] }, p) => {
      const [own, breaks] = [
        within(timelines[p].times, { first: firstRow, count: length }),
        joins.get(table)!,
      ]
      const lengths = own.map((time, k) => (breaks.has(firstRow + k) ? NaN : time - own[k - 1]))
      return { columns: [own, new Float64Array(table.lines.subarray(firstRow, firstRow + length)), lengths] }
    }),
  )
  const rowsWhere = (isLike: (step: number, row: number) => boolean) => {
    const rows = []
    for (let row = 0; row < steps.length; row++) if (isLike(steps[row], row)) rows.push(row)
    return rows
  }
  const [{ names, isDate }] = timelines
  const falls = rowsWhere((step) => step < 0)
  return {
    where: `${printable(parts[0].table.fileName)}: ${names.map(quoted).join(' with ')}`,
    linesOf: (rows: number[]) => linesInWords(rows.map((row) => lines[row])),
    isBackwards: falls.length > rowsWhere((step) => step > 0).length,
    isDate,
    times,
    steps,
    falls,
    rowsWhere,
  }
}

/** A step of this many usual ones has skipped a row. Months stay well below it. */
const SKIPPED = 1.5
const STEPS_SAMPLED = 100_000

/** A missing row never shortens a step, so the shortest steps show how far a logger's times jitter. */
function measurePace(steps: Float64Array): { usual: number; longest: number } {
  const sorted = steps
    .subarray(0, STEPS_SAMPLED)
    .filter((step) => step > 0)
    .sort()
  const [shortest, short, middle] = [0.02, 0.25, 0.5].map(
    (share) => sorted[Math.floor(share * sorted.length)],
  )
  const usual = shortest > 0.99 * short ? short : middle
  return { usual, longest: Math.max(SKIPPED * usual, usual + SKIPPED * (usual - shortest)) }
}

export const missingRows: Check = (subject) => {
  const found = listSteps(subject)
  if (!found || found.isBackwards) return []
  const { where, linesOf, isDate, times, steps, rowsWhere } = found
  const { usual, longest } = measurePace(steps)
  const skips = rowsWhere(
    (step, row) => step > longest && !(isDate && step === 2 * DAY && isLeapDay(times[row] - DAY)),
  )
  const missing = sum(skips.map((row) => Math.round(steps[row] / usual) - 1))
  return (
    skips.length > 0 &&
    `${where} skips about ${formatCount(missing)} ${missing === 1 ? 'row' : 'rows'}, before ${linesOf(skips)}. The rows are used as if they were evenly spaced, so a forecast across a skip reaches further than its horizon. Fill those rows in, or use a stretch that has none missing.`
  )
}

/** A time that the file states is turned round when it is read, if nearly all its steps fall. */
export const rowsOutOfOrder: Check = (subject) => {
  const found = listSteps(subject)
  if (!found) return []
  const { where, linesOf, isDate, falls, isBackwards } = found
  if (isBackwards)
    return `${where} mostly falls. If it is a time, the series is forecast backwards. Sort the file with its oldest row first.`
  // A count may start again, as the months of a year do.
  return (
    isDate &&
    falls.length > 0 &&
    `${where} goes back on ${linesOf(falls)}. The rows are used in the order of the file. Sort them by time, or part several series with a blank line.`
  )
}

export const datesUnread: Check = ({ study, series }) => {
  const table = taskKindOf(study.task).forecastsFile && series?.data.task
  return (
    table &&
    table.rows > MOST_DATED_ROWS &&
    table.details.some((own) => holdsDates(own) && !own.dates) &&
    `The dates of ${printable(table.fileName)} were not read, since it has over ${formatCount(MOST_DATED_ROWS)} rows. Make sure that its oldest row comes first, and that none is missing.`
  )
}
