// Checks that a forecast's rows follow each other evenly in time.
import { differences, formatCount } from '../../base'
import { holdsDates } from '../../data/column-kinds'
import { DAY, isLeapDay } from '../../data/dates'
import { MOST_DATED_ROWS } from '../../data/labels'
import { findJoins } from '../../data/split-recordings'
import { linesInWords, printable, quoted } from '../../data/wording'
import { timelinesOf } from '../../tasks/file-origin'
import { taskKindOf } from '../../tasks/registry'
import type { Check, Subject } from './check'

/** Of the rows that a forecast uses: each step in time, with the line to which it leads. Steps across a join are left out. */
function listSteps({ study, series }: Subject) {
  const parts = taskKindOf(study.task).forecastsFile && series?.load(study).origin?.parts
  const timelines = parts && timelinesOf(parts)
  if (!timelines) return undefined
  const joins = new Map(
    [...new Set(parts.map(({ table }) => table))].map((own) => [own, new Set(findJoins(own))]),
  )
  const steps = parts.flatMap(({ table, firstRow, columns }, p) =>
    Array.from(
      differences(timelines[p].times.subarray(firstRow, firstRow + columns[0].length)),
      (step, k) => ({
        step,
        from: timelines[p].times[firstRow + k],
        line: table.lines[firstRow + k + 1],
        isJoin: joins.get(table)!.has(firstRow + k + 1),
      }),
    ),
  )
  const where = `${printable(parts[0].table.fileName)}: ${timelines[0].names.map(quoted).join(' with ')}`
  return { where, isDate: timelines[0].isDate, steps: steps.filter(({ step, isJoin }) => !isJoin && step) }
}

/** A step of this many usual ones has skipped a row. Months stay well below it. */
const SKIPPED = 1.5

/** A missing row never shortens a step, so the shortest steps show how far a logger's times jitter. */
function measurePace(steps: number[]): { usual: number; longest: number } {
  const sorted = Float64Array.from(steps).sort()
  const [shortest, short, middle] = [0.02, 0.25, 0.5].map(
    (share) => sorted[Math.floor(share * sorted.length)],
  )
  const usual = shortest > 0.99 * short ? short : middle
  return { usual, longest: Math.max(SKIPPED * usual, usual + SKIPPED * (usual - shortest)) }
}

export const missingRows: Check = (subject) => {
  const { where, isDate, steps = [] } = listSteps(subject) ?? {}
  const forward = steps.filter(({ step }) => step > 0)
  if (2 * forward.length < steps.length) return []
  const { usual, longest } = measurePace(forward.map(({ step }) => step))
  const skips = forward.filter(
    ({ step, from }) => step > longest && !(isDate && step === 2 * DAY && isLeapDay(from + DAY)),
  )
  if (skips.length === 0) return []
  const missing = skips.reduce((count, { step }) => count + Math.round(step / usual) - 1, 0)
  return `${where} skips about ${formatCount(missing)} ${missing === 1 ? 'row' : 'rows'}, before ${linesInWords(skips.map(({ line }) => line))}. The rows are used as if they were evenly spaced, so a forecast across a skip reaches further than its horizon. Fill those rows in, or use a stretch that has none missing.`
}

/** A time that the file states is turned round when it is read, if it falls throughout. */
export const rowsOutOfOrder: Check = (subject) => {
  const { where, isDate, steps = [] } = listSteps(subject) ?? {}
  const falls = steps.filter(({ step }) => step < 0)
  if (2 * falls.length > steps.length)
    return `${where} mostly falls. If it is a time, the series is forecast backwards. Sort the file with its oldest row first.`
  // A count may start again, as the months of a year do.
  return (
    isDate &&
    falls.length > 0 &&
    `${where} goes back on ${linesInWords(falls.map(({ line }) => line))}. The rows are used in the order of the file. Sort them by time, or part several series with a blank line.`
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
