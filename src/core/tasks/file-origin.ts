// The way back from the targets of a forecast to its file: to the file's units, and to its times.
import { type Range, width } from '../base'
import type { Part } from '../data/split-recordings'
import { findTimeline, type Timeline } from '../data/timeline'

export interface FileOrigin {
  /** The rows that are used. End to end, they are the samples of the series. */
  parts: Part[]
  /** Each target's column over those rows. */
  columns: Float64Array[]
  /** For each target, the range that was mapped onto [0, 1]. */
  ranges: Range[]
  horizon: number
  /** Whether a target is its column's change over the horizon. */
  isChange?: boolean
}

/** One unit of each target, in those of the file. */
export const spansOf = (origin?: FileOrigin) => origin?.ranges.map(width)

/** `before` is the column's value a horizon earlier, to which a change is added. */
export function inFileUnits({ ranges, isChange }: FileOrigin, target: number, value: number, before: number) {
  return ranges[target][0] + value * width(ranges[target]) + (isChange ? before : 0)
}

/** The truth and the predictions that a readout gave from the input sample `first` on. */
export function forecastInFileUnits(origin: FileOrigin, first: number, outputs: Float64Array[]) {
  const firstSample = first + origin.horizon
  return {
    firstSample,
    targets: origin.columns.map((values) => values.slice(firstSample, firstSample + outputs[0].length)),
    predictions: outputs.map((values, t) =>
      values.map((value, k) => inFileUnits(origin, t, value, origin.columns[t][first + k])),
    ),
  }
}

/** The timeline of each part's table, if all have one. */
export function timelinesOf(parts: Part[]): Timeline[] | undefined {
  const timelines = parts.map(({ table }) => findTimeline(table))
  return timelines.every((own) => own !== undefined) ? timelines : undefined
}

export interface SampleTimes extends Pick<Timeline, 'label' | 'isDate'> {
  times: number[]
}

/** What `read` takes from the timeline for each sample of the series. Nothing if the file has no times. */
function alongTimeline<T>(
  { parts }: FileOrigin,
  read: (timeline: Timeline, row: number) => T,
): T[] | undefined {
  const timelines = timelinesOf(parts)
  return (
    timelines &&
    parts.flatMap(({ firstRow, columns }, p) =>
      Array.from(columns[0], (_, k) => read(timelines[p], firstRow + k)),
    )
  )
}

export function clockOf(origin: FileOrigin): SampleTimes | undefined {
  const times = alongTimeline(origin, (timeline, row) => timeline.times[row])
  if (!times) return undefined
  const { label, isDate } = findTimeline(origin.parts[0].table)!
  return { label, isDate, times }
}

/** As the file writes them. */
export const writtenTimesOf = (origin: FileOrigin) =>
  alongTimeline(origin, (timeline, row) => timeline.written(row))
