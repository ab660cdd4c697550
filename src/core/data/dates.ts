// Dates and times of day, as files write them. A moment is counted in milliseconds from 1970.
import { differences, extentOf, highest } from '../base'

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
const MONTH = `(?:${MONTHS.join('|')})[a-z]{0,6}`
const DAY_TEXT = String.raw`\d{1,4}(?<mark>[-/.])(?:\d\d?|[a-z]{3})\k<mark>\d{1,4}|\d{4}[-/]\d\d|(?:\d\d?\.? ${MONTH}|${MONTH} \d\d?,?) \d{4}`
const CLOCK = String.raw`(?<clock>\d+:\d\d(?::\d\d)?(?:[.,]\d+)?)(?: ?(?<half>[ap])m)?(?: ?(?:z|utc|gmt|(?<zone>[+-]\d\d:?\d\d)))?`
const DATE = new RegExp(String.raw`^(?=.)(?:(?<day>${DAY_TEXT})(?:(?:t|,? +)(?=\d)|$))?(?:${CLOCK})?$`, 'i')

export const isDate = (text: string) => DATE.test(text)

type Cell = Partial<Record<'day' | 'clock' | 'half' | 'zone', string>>

/** Where the year, the month and the day stand in a date. */
const ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [2, 0, 1],
]

/** NaN for a month or a day that does not exist. */
export function momentOf(year: number, month = 1, day = 1): number {
  const moment = Date.UTC(year, month - 1, day)
  return new Date(moment).getUTCMonth() === month - 1 ? moment : NaN
}

/** A calendar of 365 days, as climate models keep, lacks either 29 February or day 366. */
export function isLeapDay(moment: number): boolean {
  const year = new Date(moment).getUTCFullYear()
  return (
    moment === momentOf(year, 2, 29) || (moment === momentOf(year) + 365 * DAY && moment < momentOf(year + 1))
  )
}

function readDay(text: string, order: number[]): number {
  const parts = text.toLowerCase().split(/[-/., ]+/)
  const [year, month, day = '1'] = order.map((place) => parts.at(place))
  if (!year || !month || year.length === 1 || day.length > 2) return NaN
  const century = year.length > 2 ? 0 : +year < 69 ? 2000 : 1900
  return momentOf(century + +year, +month || MONTHS.indexOf(month.slice(0, 3)) + 1, +day)
}

function readTimeOfDay({ clock = '0:00', half, zone = '+0000' }: Cell): number {
  const parts = clock.replace(',', '.').split(':').map(Number)
  // A stopwatch writes minutes and seconds, as in 12:34.5.
  const [hours, minutes, seconds = 0] = /^\d+:\d\d[.,]/.test(clock) ? [0, ...parts] : parts
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours
  const ahead = +`${zone[0]}1` * (60 * +zone.slice(1, 3) + +zone.slice(-2))
  return 1000 * (60 * (60 * hour + minutes - ahead) + seconds)
}

/**
 * NaN where a cell holds no date. A time of day alone counts from midnight. Of the ways to read 01/02/03, that one is
 * taken which makes dates of the most cells, and then leaves the shortest jump between them.
 */
export function readMoments(texts: string[]): Float64Array {
  const cells = texts.map((text): Cell | undefined => DATE.exec(text)?.groups)
  const days = [...new Set(cells.flatMap((cell) => cell?.day ?? []))]
  const readings = ORDERS.map((order) => Float64Array.from(days, (day) => readDay(day, order)))
  const countRead = (moments: Float64Array) => moments.filter(Number.isFinite).length
  const most = Math.max(...readings.map(countRead))
  const best = highest(
    readings.filter((moments) => countRead(moments) === most),
    (moments) => -extentOf(differences(moments).map(Math.abs))[1],
  )
  const byDay = new Map(days.map((day, d) => [day, best[d]]))
  return Float64Array.from(cells, (cell) =>
    cell ? (cell.day ? byDay.get(cell.day)! : 0) + readTimeOfDay(cell) : NaN,
  )
}

export const hasDay = (text: string) => DATE.exec(text)?.groups?.day !== undefined
