import { median } from '../base'
import type { MeasuredTrace } from './measurements/traces'

/** The median time from one row to the next, if the traces have times. */
export function findRowDuration(traces: MeasuredTrace[]): number | undefined {
  const gaps = traces.flatMap(({ time = [] }) =>
    Array.from(time, (t, k) => t - time[k - 1]).filter((gap) => gap > 0),
  )
  return gaps.length > 0 ? median(gaps) : undefined
}

/** A row's drive is held since the row before. Where that time is unknown or was set back, the next row's stands in, or else `usual`. */
export function listDurations({ drive, time }: MeasuredTrace, usual: number): Float64Array {
  const gapBefore = (k: number) => (time && time[k] >= time[k - 1] ? time[k] - time[k - 1] : undefined)
  return drive.map((_, k) => gapBefore(k) ?? gapBefore(k + 1) ?? usual)
}
