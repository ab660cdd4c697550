// Waveforms keep a start and a step in place of their times. Side by side by row number, a delay between two of them
// would pass for hysteresis, so they are put on one time base.
import { applicable, extentOf, overlapOf, type Range, valueBetween, width, withUnit } from '../../base'
import { checkCells, checkSize, type RawTable } from '../assemble'
import { MOST_TABLES } from '../found'
import { quantityOf } from '../quantities'
import { unitOf } from '../sheets/units'
import { secondsIn } from '../unit-conversion'
import { namesInWords, quoted } from '../wording'
import { columnOf, tableOf } from './array-tables'

/** Whole seconds and their fraction. In one double, a date is only good to half a microsecond. */
export type Moment = [seconds: number, fraction: number]

export const secondsBetween = (from: Moment, to: Moment) => to[0] - from[0] + (to[1] - from[1])

export interface Timing {
  start: number
  step: number
  unit: string
  /** The moment from which `start` counts, if the file gives one. */
  date?: Moment
}

export interface Waveform extends Timing {
  name: string
  values: Float64Array
  valueUnit?: string
}

/** Starts that differ by less than this share of a step are the same but for rounding. */
const SAME_START = 0.01
/** In rows, for positions that have been through a division. */
const ROUNDING = 1e-6

const snapped = (value: number, tolerance: number) =>
  Math.abs(value - Math.round(value)) < tolerance ? Math.round(value) : value

const namesOf = (waveforms: Waveform[]) => namesInWords(waveforms.map(({ name }) => name))

/** The same waveforms, with starts that count from the earliest of their dates. */
function fromEarliestDate(waveforms: Waveform[]): Waveform[] {
  const [earliest] = waveforms
    .flatMap(({ date }) => (date ? [date] : []))
    .sort((a, b) => secondsBetween(b, a))
  return waveforms.map((waveform) => {
    const { date, start, unit } = waveform
    const perSecond = 1 / (secondsIn(unit) ?? 1)
    return date ? { ...waveform, start: start + secondsBetween(earliest, date) * perSecond } : waveform
  })
}

/**
 * The sets of waveforms that ran at the same time, each in the file's order. The longest are placed first, and a brief
 * one stays apart from a pair that it would cut to less than half.
 */
function gatherSimultaneous(waveforms: Waveform[]): Waveform[][] {
  const sets: { members: number[]; span: Range; step: number; unit: string }[] = []
  const longestFirst = [...fromEarliestDate(waveforms).entries()].sort(
    ([, a], [, b]) => b.values.length - a.values.length,
  )
  for (const [index, { start, step, unit, values }] of longestFirst) {
    // Such a file is refused anyway, and the search would take long.
    if (sets.length > MOST_TABLES) break
    const span: Range = [start, start + (values.length - 1) * step]
    const set = sets.find((other) => {
      const least = Math.max(step, other.step, other.members.length > 1 ? width(other.span) / 2 : 0)
      return other.unit === unit && width(overlapOf(span, other.span)) >= (1 - ROUNDING) * least
    })
    if (!set) sets.push({ members: [], span, step, unit })
    const own = set ?? sets[sets.length - 1]
    own.members.push(index)
    own.span = overlapOf(span, own.span)
    own.step = Math.max(step, own.step)
  }
  return sets
    .map(({ members }) => members.sort((a, b) => a - b))
    .sort(([a], [b]) => a - b)
    .map((members) => members.map((index) => waveforms[index]))
}

/**
 * The times are those of the second fastest waveform. So a slow channel, such as a temperature, takes no detail from a
 * loop, and a lone fast one does not make the table longer than the readings that it can be paired with.
 */
function alignSet(set: Waveform[], name: string | null): { table: RawTable; doubt?: string } {
  const waveforms = fromEarliestDate(set)
  const [fastest, base = fastest] = [...waveforms].sort((a, b) => a.step - b.step)
  // Row k of the base lies at the position `shift + k * ratio` of a waveform's own rows.
  const placed = waveforms.map((waveform) => {
    const finer = Math.min(waveform.step, base.step)
    const shift = snapped((base.start - waveform.start) / finer, SAME_START) * (finer / waveform.step)
    return { ...waveform, shift, ratio: base.step / waveform.step }
  })
  const [, first] = extentOf(placed.map(({ shift, ratio }) => Math.ceil(snapped(-shift / ratio, ROUNDING))))
  const [last] = extentOf(
    placed.map(({ shift, ratio, values }) =>
      Math.floor(snapped((values.length - 1 - shift) / ratio, ROUNDING)),
    ),
  )
  const rows = Math.max(0, last - first + 1)
  checkSize(rows, placed.length, 'Save only the channels that you need.')
  const timeAt = (k: number) => base.start + (first + k) * base.step
  const times = new Float64Array(rows).map((_, k) => timeAt(k))
  const columns = placed.map(({ name, values, valueUnit, shift, ratio }) => {
    const positionOf = (k: number) =>
      Math.min(values.length - 1, Math.max(0, snapped(shift + (first + k) * ratio, ROUNDING)))
    return columnOf(
      name,
      times.map((_, k) => valueBetween(values, positionOf(k))),
      unitOf(name, valueUnit),
    )
  })
  const hasClock = columns.some(({ name, unit }) => quantityOf(name) === 'time' || unit === 's')
  const table = tableOf(name, hasClock ? columns : [columnOf('time', times, base.unit), ...columns])

  const resampled = placed.filter(({ shift, ratio }) => ratio !== 1 || !Number.isInteger(shift))
  const cut = placed.filter(({ values, ratio }) => values.length - rows * ratio >= Math.max(1, ratio))
  const [from, to, step] = [timeAt(0), timeAt(rows - 1), base.step].map((time) =>
    withUnit(time, base.unit, 6),
  )
  const sentences = applicable([
    `${namesOf(set)} differ in their start, rate or length, and are aligned on the ${rows} rows from ${from} to ${to} that they share.`,
    cut.length > 0 && `Values outside that time are left out of ${namesOf(cut)}.`,
    resampled.length > 0 &&
      `The values of ${namesOf(resampled)} are interpolated at the times of ${quoted(base.name)}, every ${step}.`,
  ])
  return { table, doubt: sentences.length > 1 ? sentences.join(' ') : undefined }
}

/** A table for each set of waveforms that ran at the same time, with its time column. Each has two values or more. */
export function alignWaveforms(byTable: [name: string | null, Waveform[]][]): {
  tables: RawTable[]
  doubts: string[]
} {
  const [tables, doubts]: [RawTable[], string[]] = [[], []]
  let cells = 0
  for (const [name, waveforms] of byTable) {
    const sets = gatherSimultaneous(waveforms)
    if (sets.length > 1)
      doubts.push(
        `${namesOf(sets.map(([first]) => first))} were not recorded over the same time, so they are in separate tables.`,
      )
    for (const set of sets) {
      const undated = set.filter(({ date }) => !date)
      if (undated.length > 0 && undated.length < set.length)
        doubts.push(
          `The file gives no start time for ${namesOf(undated)}, so that of the earliest other channel is assumed. A delay between them would look like hysteresis.`,
        )
      const { table, doubt } = alignSet(set, name)
      checkCells((cells += table.lines.length * table.columns.length))
      tables.push(table)
      if (doubt) doubts.push(doubt)
    }
  }
  return { tables, doubts: [...new Set(doubts)] }
}
