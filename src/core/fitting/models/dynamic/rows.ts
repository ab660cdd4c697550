// The rows that a fit of the dynamic model plays, thousands of times over, and the readings that it compares with.
import {
  chebyshevColumns,
  counting,
  groupBy,
  mean,
  type Range,
  squaredDeviations,
  sum,
  width,
} from '../../../base'
import type { Side } from '../../../devices/device-model'
import { type Chase, followerOf, placeOf } from '../../../devices/dynamic'
import { toUnit } from '../../../devices/play-operators'
import { listDurations, type MeasuredTrace, pickRows } from '../../../measurements/traces'
import { playBetweenEnds, type Start } from '../../starts'

/** Of rows that are played as they are, that a longer measurement is thinned to and cut to, and that are compared. */
const MOST = { whole: 8000, thinned: 3000, cut: 5000, compared: 3000 }
/** Thinning stops where the drive would move by this share of its range from one row to the next. */
const LARGEST_MOVE = 0.05

/** Of many records, only every few are kept, but at least this many. */
const FEWEST_RECORDS = 8

const countRows = (traces: MeasuredTrace[]) => sum(traces.map(({ drive }) => drive.length))

/** Every `stride`th row, and each at which the drive turns, or has moved far. */
function thinRows({ drive }: MeasuredTrace, stride: number, range: Range): number[] {
  const rows = [0]
  for (let k = 1, last = 0; k < drive.length; k++) {
    const turns = !((drive[k] - drive[k - 1]) * (drive[k + 1] - drive[k]) >= 0)
    const isFar = Math.abs(drive[k + 1] - drive[last]) > LARGEST_MOVE * width(range)
    if (turns || isFar || k - last >= stride) rows.push((last = k))
  }
  return rows
}

/** A long measurement loses whole records first, then rows, and only then the ends of its records. */
export function abridge(all: MeasuredTrace[], range: Range): MeasuredTrace[] {
  if (countRows(all) <= MOST.whole) return all
  const skip = Math.ceil(Math.min(countRows(all) / MOST.whole, all.length / FEWEST_RECORDS))
  const traces = all.filter((_, t) => t % skip === 0)
  const kept = traces.map((trace) => thinRows(trace, Math.ceil(countRows(traces) / MOST.thinned), range))
  const share = MOST.cut / sum(kept.map(({ length }) => length))
  return traces.map((trace, t) => {
    const time = trace.time ?? trace.drive.map((_, k) => k)
    return pickRows({ ...trace, time }, kept[t].slice(0, Math.ceil(share * kept[t].length)))
  })
}

export type Rows = ReturnType<typeof prepareRows>

/** Responses are in standard deviations, and each file is weighed against its own, as `measureError` does. */
export function prepareRows(traces: MeasuredTrace[], range: Range, rowDuration: number, terms: number) {
  const all = traces.flatMap(({ response }, t) =>
    counting(0, response.length - 1).flatMap((row) =>
      Number.isNaN(response[row]) ? [] : { t, row, value: response[row] },
    ),
  )
  // The steps are uneven, since even ones of a whole cycle would meet the same drive every time.
  const picked = all.filter((_, i) => (i * Math.SQRT2) % 1 < MOST.compared / all.length)
  const values = picked.map(({ value }) => value)
  const deviationOf = (own: number[]) => Math.sqrt(squaredDeviations(own) / own.length)
  const [centre, size] = [mean(values), deviationOf(values)]
  const ofFiles = new Map(
    groupBy(picked, ({ t }) => traces[t].file).map((own) => [
      traces[own[0].t].file,
      deviationOf(own.map(({ value }) => value)),
    ]),
  )
  const records = traces.map((trace) => ({
    places: trace.drive.map((v) => placeOf(range, v)),
    durations: listDurations(trace, rowDuration).map((duration) => duration / rowDuration),
    xs: new Float64Array(trace.drive.length),
  }))
  const [ts, ks] = [Int32Array.from(picked, ({ t }) => t), Int32Array.from(picked, ({ row }) => row)]
  return {
    centre,
    size,
    targets: Float64Array.from(values, (value) => (value - centre) / size),
    scales: Float64Array.from(
      picked,
      ({ t }) => size / (ofFiles.get(traces[t].file) || size) / Math.sqrt(picked.length),
    ),
    polynomials: chebyshevColumns(
      Float64Array.from(picked, ({ t, row }) => toUnit(range, traces[t].drive[row])),
      terms,
    ),
    /** A state's value at each compared reading. */
    play(chase: Chase, starts: Start[]): Float64Array {
      const { begin, follow } = followerOf(chase)
      const played = records.map(({ places, durations, xs }, t) => {
        const start = starts[t]
        function playOn(from: number | Side) {
          const memory = begin(from)
          if (start === 'cycled') follow(memory, places, durations, xs, xs.length)
          follow(memory, places, durations, xs, xs.length)
          return xs
        }
        return typeof start === 'number' ? playBetweenEnds(start, playOn) : playOn(places[0])
      })
      const compared = new Float64Array(ts.length)
      for (let i = 0; i < ts.length; i++) compared[i] = played[ts[i]][ks[i]]
      return compared
    },
  }
}
