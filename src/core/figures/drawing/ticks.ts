import { scaleLinear, scaleUtc } from 'd3-scale'
import { formatFixed, formatNumber, formatPower } from '../../base'
import type { Scale, Tick } from '../figure'
import { shareOf } from '../scale'

const LOG_STEPS = [[1], [1, 3], [1, 2, 5], [1, 2, 3, 5, 7]]

function linearTicks({ min, max, wholeNumbers }: Scale, count: number): Tick[] {
  const all = scaleLinear([min, max], [0, 1]).ticks(count)
  const values = wholeNumbers && all.filter(Number.isInteger).length > 1 ? all.filter(Number.isInteger) : all
  const step = values.length > 1 ? values[1] - values[0] : max - min
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-6))
  const size = Math.max(Math.abs(min), Math.abs(max))
  const label = (value: number) =>
    size < 1e-3 || size >= 1e6 ? formatPower(value, 10) : formatFixed(value, Math.min(decimals, 20))
  return values.map((value) => ({ value, label: label(value) }))
}

/** Where the year, the month, the day, the minute, the second and the millisecond end in a moment's text. */
const DATE_ENDS = [4, 7, 10, 16, 19, 23]
const TURN_OF_YEAR = '0000-01-01 00:00:00.000'

/** As far as they differ from the turn of a year. Only the first of a day has its date. */
function dateTicks({ min, max }: Scale, stride: number): Tick[] {
  const dates = scaleUtc([min, max], [0, 1])
    .ticks(7)
    .filter((_, t) => t % stride === stride >> 1)
  const texts = dates.map((date) => date.toISOString().slice(0, -1).replace('T', ' '))
  const end = DATE_ENDS.find((at) => texts.every((text) => text.endsWith(TURN_OF_YEAR.slice(at))))
  const isSameDay = (t: number) => texts[t - 1]?.startsWith(texts[t].slice(0, 10))
  return dates.map((date, t) => ({ value: +date, label: texts[t].slice(isSameDay(t) ? 11 : 0, end) }))
}

function logTicks({ min, max }: Scale, steps: number[], stride: number): Tick[] {
  const values = []
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max) + 1e-9; power++)
    if (power % stride === 0) values.push(...steps.map((step) => Number(`${step}e${power}`)))
  const shown = values.filter((value) => value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9))
  const isWide = shown.some((value) => value < 1e-3 || value > 1e4)
  return shown.map((value) => ({ value, label: isWide ? formatPower(value, 2) : formatNumber(value) }))
}

/** From many ticks to few. */
function* candidates(scale: Scale): Generator<Tick[]> {
  const { ticks } = scale
  if (ticks)
    for (let stride = 1; stride <= ticks.length; stride++) yield ticks.filter((_, i) => i % stride === 0)
  else if (scale.isDate) for (const stride of [1, 2, 3, 4, 6]) yield dateTicks(scale, stride)
  else if (scale.log && scale.max / scale.min > 4) {
    for (const steps of [...LOG_STEPS].reverse()) yield logTicks(scale, steps, 1)
    for (const stride of [2, 3, 5, 10, 50]) yield logTicks(scale, [1], stride)
  } else for (const count of [7, 5, 4, 3, 2, 1]) yield linearTicks(scale, count)
}

/** The finest ticks that keep apart on an axis of `length`, where `room` is what a label needs along it. */
export function chooseTicks(scale: Scale, length: number, room: (label: string) => number): Tick[] {
  const place = ({ value }: Tick) => shareOf(scale, value) * length
  for (const ticks of candidates(scale)) {
    const isApart = (tick: Tick, i: number) =>
      i === 0 || place(tick) - place(ticks[i - 1]) >= (room(tick.label) + room(ticks[i - 1].label)) / 2
    if (ticks.length > 0 && (scale.ticks || ticks.length <= 9) && ticks.every(isApart)) return ticks
  }
  return []
}

/** In units of the font size. */
const END_LABEL_ROOM = 1.3

/** Labels both ends of a colour bar, in place of any ticks too near them. An end that values pass gets "≤" or "≥". */
export function withEndTicks(
  ticks: Tick[],
  scale: Scale,
  length: number,
  isPassed: [boolean, boolean],
): Tick[] {
  const { min, max } = scale
  const place = ({ value }: Tick) => shareOf(scale, value) * length
  const digits = 3 + Math.max(0, Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max)) / (max - min))))
  const [low, high] = [min, max].map((value, end) => {
    const own = ticks.find((tick) => Math.abs(place(tick) - end * length) < 1e-6)
    return {
      value,
      label: `${isPassed[end] ? '≤≥'[end] : ''}${own?.label ?? formatNumber(value, Math.min(digits, 15))}`,
    }
  })
  return [
    low,
    ...ticks.filter((tick) => place(tick) >= END_LABEL_ROOM && place(tick) <= length - END_LABEL_ROOM),
    high,
  ]
}
