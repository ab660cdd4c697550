// When each row of a series was taken: by its dates, its clock, its year and month, or its count of rows.
import { applicable, areWhole, differences, median } from '../base'
import { isUnnamed } from './assemble'
import { readClock } from './clock'
import { holdsNumbers } from './column-kinds'
import { DAY, hasDay, HOUR, MINUTE, momentOf, readMoments } from './dates'
import { wordsOf } from './quantities'
import type { DataTable } from './table'
import { countsEvenly, isClock, isNamedForTimeAlone, MOST_STEPS, sampleOf, shareOf } from './time-columns'

export interface Timeline {
  /** Of its columns. */
  names: string[]
  /** For an axis. */
  label: string
  /** One for each row. Those of dates are moments, in milliseconds from 1970. */
  times: Float64Array
  isDate: boolean
  /** Whether the file says that this is a time. A column that only looks like one may be a ramp. */
  isStated: boolean
  /** A row's time as the file has it. */
  written(row: number): string | number
}

const stepsOf = (times: Float64Array) => differences(sampleOf(times))
const tellsRowsApart = (times: Float64Array) => shareOf(stepsOf(times), Boolean) >= MOST_STEPS

function isInOrder(times: Float64Array): boolean {
  const rising = shareOf(stepsOf(times).filter(Boolean), (step) => step > 0)
  return Math.max(rising, 1 - rising) >= MOST_STEPS
}

/** Times of day with no date, in seconds. They run on past midnight. */
function pastMidnights(moments: Float64Array): Float64Array {
  let last = moments.find(Number.isFinite) ?? 0
  return moments.map((moment) =>
    Number.isNaN(moment) ? NaN : (last = moment + DAY * Math.round((last - moment) / DAY)) / 1000,
  )
}

/** The day and the time of day may have a column each. */
function fromDates({ columns, details }: DataTable): Timeline | undefined {
  const all = details.flatMap(({ dates }, c) => (dates ? { name: columns[c], dates } : []))
  const [days, clocks] = [true, false].map((wanted) =>
    all.find(({ dates }) => hasDay(dates.find(Boolean) ?? '') === wanted),
  )
  const used = applicable([days, !days?.dates[0].includes(':') && clocks])
  if (used.length === 0) return undefined
  const moments = used
    .map(({ dates }) => readMoments(dates))
    .reduce((total, own) => total.map((moment, row) => moment + own[row]))
  return {
    names: used.map(({ name }) => name),
    label: days ? 'Date' : 'Time (s)',
    times: days ? moments : pastMidnights(moments),
    isDate: days !== undefined,
    isStated: true,
    written: (row) => used.map(({ dates }) => dates[row]).join(' '),
  }
}

/** The columns that may follow a year, each with its largest value, and how long one of it lasts if that is fixed. */
const CALENDARS = [
  [{ top: 12 }, { top: 31, lasts: DAY }, { top: 24, lasts: HOUR }, { top: 59, lasts: MINUTE }],
  [
    { top: 366, lasts: DAY },
    { top: 24, lasts: HOUR },
    { top: 59, lasts: MINUTE },
  ],
]

/** A year, then as many of the next columns as it takes to tell the rows apart. */
function fromCalendar({ columns, values, details }: DataTable): Timeline | undefined {
  const isWithin = (c: number, low: number, high: number) =>
    c in details && details[c].extent[0] >= low && details[c].extent[1] <= high && areWhole(values[c])
  const isNamed = (c: number) => /^(year|yr|yyyy|jahr)$/.test(wordsOf(columns[c]))
  const year = columns.findIndex((name, c) => (isNamed(c) || isUnnamed(name)) && isWithin(c, 1000, 2500))
  if (year < 0) return undefined
  let [times, count] = [values[year].map((own) => momentOf(own)), 0]
  for (const { top, lasts } of CALENDARS[isWithin(year + 1, 1, 12) ? 0 : 1]) {
    const first = lasts && lasts < DAY ? 0 : 1
    if (tellsRowsApart(times) || !isWithin(year + count + 1, first, top)) break
    const part = values[year + ++count]
    times = times.map((moment, row) =>
      lasts ? moment + (part[row] - first) * lasts : momentOf(values[year][row], part[row]),
    )
  }
  if (count === 0 || times.includes(NaN)) return undefined
  const length = times.some((moment) => moment % DAY) ? 16 : count === 1 && isWithin(year + 1, 1, 12) ? 7 : 10
  return {
    names: columns.slice(year, year + count + 1),
    label: 'Date',
    times,
    isDate: true,
    isStated: isNamed(year),
    written: (row) => new Date(times[row]).toISOString().slice(0, length).replace('T', ' '),
  }
}

/** For a date that is one number, as 20210822 or 202108 is. */
function readPackedDate(value: number): number {
  const [, year, month, day = 1] = /^(1[6-9]\d\d|2[01]\d\d)(\d\d)(\d\d)?$/.exec(String(value)) ?? []
  return momentOf(+year, +month, +day)
}

function fromColumn(table: DataTable, c: number): Timeline | undefined {
  const [name, own] = [table.columns[c], table.values[c]]
  const isStated = isNamedForTimeAlone(table, c)
  if (
    !holdsNumbers(table.details[c]) ||
    !(isStated || isClock(table, c) || countsEvenly(table, c, 'either way'))
  )
    return undefined
  const isDate = own.every((value) => !Number.isNaN(readPackedDate(value)))
  const times = isDate ? own.map(readPackedDate) : isClock(table, c) ? readClock(table, c).times : own
  return { names: [name], label: isDate ? 'Date' : name, times, isDate, isStated, written: (row) => own[row] }
}

/** Row numbers are the last resort. */
function chooseTimeline(table: DataTable): Timeline | undefined {
  const dates = fromDates(table)
  if (dates && tellsRowsApart(dates.times)) return dates
  const calendar = fromCalendar(table)
  const ofColumns = applicable(
    table.columns.map((name, c) => !calendar?.names.includes(name) && fromColumn(table, c)),
  )
  const isRowNumber = ({ times, names }: Timeline) =>
    Math.abs(median(stepsOf(times))) === 1 && !/^(t|time|day|year)\b/.test(wordsOf(names[0]))
  const sorted = ofColumns.sort((a, b) => +b.isStated - +a.isStated)
  const found = applicable([
    ...sorted.filter((own) => !isRowNumber(own)),
    calendar,
    dates,
    ...sorted.filter(isRowNumber),
  ]).filter(({ times }) => isInOrder(times))
  return found.find(({ times }) => tellsRowsApart(times)) ?? found.at(0)
}

const timelines = new WeakMap<DataTable, Timeline | undefined>()

/** The best of a table's, whether its times rise or fall. */
export function findTimeline(table: DataTable): Timeline | undefined {
  if (!timelines.has(table)) timelines.set(table, chooseTimeline(table))
  return timelines.get(table)
}
