// A measured history of a device, in the form that a model can replay.
import { median, sum } from '../base'
import { laggedDrive } from '../devices/lag'
import type { Readings } from './samples'

/** One unbroken history of the device. */
export interface MeasuredTrace {
  /** The number of its file, from 0. */
  file: number
  drive: Float64Array
  /** NaN on a row that only sets the history. */
  response: Float64Array
  time?: Float64Array
  /** For reversal curves: the rows that trace the major loop. */
  majorRows?: number[]
}

export function readingRows({ response }: MeasuredTrace): number[] {
  const rows = []
  for (let row = 0; row < response.length; row++) if (!Number.isNaN(response[row])) rows.push(row)
  return rows
}

export function pickRows(trace: MeasuredTrace, rows: number[]): MeasuredTrace {
  const { file, drive, response, time } = trace
  const pick = (values: Float64Array) => new Float64Array(rows.length).map((_, i) => values[rows[i]])
  return { file, drive: pick(drive), response: pick(response), time: time && pick(time) }
}

/** Traces that follow on from each other, as one. */
export function joinTraces(traces: MeasuredTrace[]): MeasuredTrace {
  if (traces.length === 1) return traces[0]
  const join = (key: 'drive' | 'response' | 'time') =>
    Float64Array.from(traces.flatMap((own) => [...own[key]!]))
  return { file: traces[0].file, drive: join('drive'), response: join('response'), time: join('time') }
}

/** The readings of all the traces, one after another. Reversal curves give only those on their major loop. */
export function joinReadings(traces: MeasuredTrace[]): Required<Readings> {
  const most = sum(traces.map((trace) => (trace.majorRows ?? trace.drive).length))
  const [drive, response] = [new Float64Array(most), new Float64Array(most)]
  const joins: number[] = []
  let count = 0
  for (const trace of traces) {
    if (count > (joins.at(-1) ?? 0)) joins.push(count)
    for (const row of trace.majorRows ?? trace.drive.keys()) {
      if (Number.isNaN(trace.response[row])) continue
      drive[count] = trace.drive[row]
      response[count++] = trace.response[row]
    }
  }
  return {
    drive: drive.subarray(0, count),
    response: response.subarray(0, count),
    joins: joins.filter((join) => join < count),
  }
}

/** The traces with the drive that a device of this time constant felt. */
export const withLag = (traces: MeasuredTrace[], timeConstant?: number): MeasuredTrace[] =>
  traces.map((trace) => ({ ...trace, drive: laggedDrive(trace.drive, trace.time, timeConstant) }))

/** Enough for a median. */
const GAPS_SAMPLED = 10_000

/** The median time from one row to the next, if the traces have times. */
export function findRowDuration(traces: Pick<MeasuredTrace, 'time'>[]): number | undefined {
  const gaps: number[] = []
  const stride = Math.ceil(sum(traces.map(({ time }) => time?.length ?? 0)) / GAPS_SAMPLED)
  for (const { time = [] } of traces)
    for (let k = 1; k < time.length; k += stride) if (time[k] > time[k - 1]) gaps.push(time[k] - time[k - 1])
  return gaps.length > 0 ? median(gaps) : undefined
}

/** How long each row's drive was held: since the row before. Where that is unknown, as long as the next, or else `usual`. */
export function listDurations(
  { drive, time }: Pick<MeasuredTrace, 'drive' | 'time'>,
  usual: number,
): Float64Array {
  const gapBefore = (k: number) => (time && time[k] >= time[k - 1] ? time[k] - time[k - 1] : undefined)
  return drive.map((_, k) => gapBefore(k) ?? gapBefore(k + 1) ?? usual)
}
